"""`decide`, and the methods that it chooses among, one a file. They share a `DecisionState`."""

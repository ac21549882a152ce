"""`decide`, and the methods that it chooses among: one a file, all reporting to a `Case`."""

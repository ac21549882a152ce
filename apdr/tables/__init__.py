"""Tables as people save them, and two classes of their rows."""

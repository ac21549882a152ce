"""Running a user's method, which may be wrong. Our own methods pass through none of this."""

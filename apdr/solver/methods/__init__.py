"""The algorithms, as endless iterators of steps. Stopping is the caller's job."""

"""The methods, the driver that stops them, the proofs, and what a run returns."""

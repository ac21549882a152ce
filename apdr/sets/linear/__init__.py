"""Linear systems, for `AffineSet`: rough solvers, and `Equations` to refine them."""

"""Linear systems, for `AffineSet`: two kinds of rough solver, and `Equations` to refine them."""

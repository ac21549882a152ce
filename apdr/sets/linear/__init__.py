"""The sets' linear algebra: rough solvers, `Equations` to refine them, and a Cholesky factor."""

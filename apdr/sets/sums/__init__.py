"""What is inside a Minkowski sum or a linear image: its terms, and their sum."""

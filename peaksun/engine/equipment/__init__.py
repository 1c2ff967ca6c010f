"""Data-sheet ratings, and what follows from them alone."""

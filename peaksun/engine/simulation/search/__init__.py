"""The search: it simulates many designs around the guideline's, and picks up to three options."""

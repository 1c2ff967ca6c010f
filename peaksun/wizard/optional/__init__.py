"""The pages that a design can do without, a module a page."""

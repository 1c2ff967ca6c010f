"""The list of projects, and what can be done to a project as a whole."""

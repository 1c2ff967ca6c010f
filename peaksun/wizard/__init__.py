"""Every page of a project, and the list of projects. It may use every package below it."""

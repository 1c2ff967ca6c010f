"""What every page of a project shares: the form, saving it, the side panel and the way on."""

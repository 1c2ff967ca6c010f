"""Parts of the site and equipment steps that are large enough for a module of their own."""

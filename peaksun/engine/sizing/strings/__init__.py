"""Modules in series, and strings on the inputs of controllers and inverters."""

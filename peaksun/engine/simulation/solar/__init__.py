"""From a site's weather to the output of one module, in every hour."""

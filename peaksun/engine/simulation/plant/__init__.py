"""A sized design as the ratings and settings that the hourly balance needs."""

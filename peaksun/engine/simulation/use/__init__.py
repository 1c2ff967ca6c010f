"""The site's load in every hour: from its appliances, its meter or its bills."""

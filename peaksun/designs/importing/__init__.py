"""Load sheets, bills and meter records. Only `views` knows of Django."""

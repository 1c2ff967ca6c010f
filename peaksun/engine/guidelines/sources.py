"""The short names by which the working cites the publications.

Rules that every method shares cite them too, so they stand apart from any one guideline.
"""

STORAGE = "SEIAPI 2020"
GRID = "SEIAPI 2012"
WORKSHOP = "SEIAPI off-grid workshop"
PAHO = "PAHO 2018"
JICA = "JICA 2009"

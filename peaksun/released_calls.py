"""The few released names whose form has changed, for `moved.py` to point at.

Peaksun's own code never imports this module.
"""

from peaksun.engine.guidelines import published_titles

TITLES = published_titles()

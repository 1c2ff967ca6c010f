"""Loads the project's templates without their indentation, to spare a poor link."""

import re

from django.template import Origin
from django.template.loaders import filesystem

_INDENTATION = re.compile(r"\n[ ]+")


class UnindentedLoader(filesystem.Loader):
    """Every line break stays, so words stay apart and an error names the right line."""

    def get_contents(self, origin: Origin) -> str:
        contents: str = super().get_contents(origin)
        return _INDENTATION.sub("\n", contents) if origin.name.endswith(".html") else contents

"""Conductors and protective devices for a circuit, under an installation code.

To add a code, write its file beside `iec.py` and `nec.py`, and list it here.
"""

from .code import InstallationCode
from .iec import IEC
from .nec import NEC

_LISTED = (
    IEC,
    NEC,
)

CODES: dict[str, InstallationCode] = {code.name: code for code in _LISTED}
"""By the name that a design file gives as its `cables.code`."""

DEFAULT_CODE: InstallationCode = _LISTED[0]

__all__ = ["CODES", "DEFAULT_CODE", "InstallationCode"]

"""Conductors and protective devices for given circuits, under an installation code.

This package knows nothing of a design. `sizing/circuits.py` describes a design's circuits to it.

    code.py          what one installation code may do differently from another
    iec.py, nec.py   the codes
    parts.py         a row of the company's table of cables and protection
    circuit.py       what a circuit carries, and how far
    conductors.py    looking up a conductor or a device in the table
    protection.py    choosing them for a circuit, with the working and the quantities
    array.py         string fuses, string cables and array isolators
    switchgear.py    the transfer switch and the load-shedding contactors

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
"""For a design that names none."""

__all__ = ["CODES", "DEFAULT_CODE", "InstallationCode"]

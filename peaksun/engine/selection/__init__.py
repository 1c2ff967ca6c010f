"""Choosing the equipment that a design leaves open, from a company's stock.

The pick is the system with the fewest faults, and of those the cheapest to install. The sizing's
own checks are the judge: a *trial* sizes the design with some equipment in it, and counts the
errors and warnings.

A catalog of 2,000 items makes millions of systems, and there is time for only a few trials. So
`bounds` first works out, for all the candidates at once, the best that each could possibly do: the
faults that it is sure to have, and the least that it can cost. The trials go in that order. They
stop when no candidate that is left could beat the best system so far, which is usually after one
to three. The bounds choose nothing themselves: they only spare trials that could not win.

The equipment is chosen in the order in which it depends on itself:

1. The module and its *converter*, the controller or PV inverter that the strings plug into, are
   chosen as a pair. So is the number of converters.
2. Each such PV side sets what the battery and its inverter must do. They are chosen one by one, and
   their cost counts towards the pair's.
3. The generator comes last, since it follows from the battery and its charger.

`cheapest` is the way in, `search` orders the trials, `trials` makes them, and `candidates` says
what may be offered.
"""

from .cheapest import reopen, select
from .gaps import report_gaps

__all__ = ["reopen", "report_gaps", "select"]

"""The best that each candidate could do, worked out for all of them at once.

A *score* is one number for a system's faults and cost, and lower is better (`score`). A *bound* is
a score that a candidate cannot get below. For example, a 5 kWh need takes at least three strings of
a 2 kWh battery. That bank costs at least three strings, and if it is lead-acid it is sure to have a
warning for them. Once a bank has passed with no warning, this one need not be tried.

A bound may leave a check out: the search is then slower, and its pick the same. A bound must never
count a fault that the checks would not find, or a cost that the system would not have. So each
takes its formulas from the sizing, and its answers from the design's guideline.

The arithmetic is numpy's, on *columns* with a value for each candidate. A rating that is not given
is NaN there, and counts as no limit. What cannot be built is infinite.

    modules, demands, room      how many of each module the arrays take
    strings, converters         those modules on each controller or PV inverter
    pv_side                     what they ask of the storage
    battery, battery_inverter   the storage for that, which `storage` ranks
    systems                     all of these together, most promising first
    generator                   apart from the rest
"""

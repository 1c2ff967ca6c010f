"""What the search aims for, where the design does not say."""

from peaksun.engine.design import Design

USUAL_SEARCH_SIZE = 2000


def max_unmet_pct(design: Design) -> float:
    if design.control.max_unmet_pct is not None:
        return design.control.max_unmet_pct
    is_vital = design.method == "paho" or any(load.critical and load.count for load in design.loads)
    return 0.1 if is_vital else 1

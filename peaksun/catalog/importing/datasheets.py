"""Turning other people's ratings into the catalog's."""

_SILICON_CELL_VOC_V = (0.55, 0.8)
_LEAST_CELL_VOC_V = 0.42
_MOST_PARALLEL_PIECES = 8
_SUPPLIES_V = ((100, 130, 120), (200, 210, 120), (220, 240, 230), (380, 415, 230))


def coefficient_pct(change_per_k: float, rating: float) -> float:
    """A temperature coefficient in V/K or A/K, as a percentage of the rating."""
    return round(100 * change_per_k / rating, 5)


def cells_in_series(listed: float, voc_v: float) -> float:
    """Lists count every half cell or shingle.

    Too little voltage for each shows how many rows are in parallel.
    """
    if listed != int(listed):
        return listed
    if voc_v / listed < _LEAST_CELL_VOC_V:
        for rows in range(2, _MOST_PARALLEL_PIECES + 1):
            if (
                listed % rows == 0
                and _SILICON_CELL_VOC_V[0] <= voc_v * rows / listed <= _SILICON_CELL_VOC_V[1]
            ):
                return int(listed) // rows
    return int(listed)


def supply_class_v(volts: float) -> int | None:
    """The catalog's 120 or 230, line to neutral. 208 V and 400 V are between the lines of those
    supplies.
    """
    return next((supply_v for low, high, supply_v in _SUPPLIES_V if low <= volts <= high), None)

"""Turning other people's module ratings into the catalog's."""

_SILICON_CELL_VOC_V = (0.55, 0.8)
_LEAST_CELL_VOC_V = 0.42
_MOST_PARALLEL_PIECES = 8


def coefficient_pct(change_per_k: float, rating: float) -> float:
    """A temperature coefficient in V/K or A/K, as a percentage of the rating."""
    return round(100 * change_per_k / rating, 5)


def cells_in_series(listed: float, voc_v: float) -> float:
    """Lists count every half cell or shingle. Too little voltage for each shows how many rows are in parallel."""
    if listed != int(listed):
        return listed
    if voc_v / listed < _LEAST_CELL_VOC_V:
        for rows in range(2, _MOST_PARALLEL_PIECES + 1):
            if listed % rows == 0 and _SILICON_CELL_VOC_V[0] <= voc_v * rows / listed <= _SILICON_CELL_VOC_V[1]:
                return int(listed) // rows
    return int(listed)

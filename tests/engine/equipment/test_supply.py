import numpy as np
import pytest

from peaksun.engine.equipment.ratings import Generator, Inverter
from peaksun.engine.equipment.supply import AcSupply, in_sets_of_three

THREE_PHASE = AcSupply(230, 3)


def test_line_current():
    assert AcSupply(120).line_current_a(6000) == 50
    assert THREE_PHASE.line_current_a(6900, phases=3) == 10
    assert (THREE_PHASE.per_phase_va(6900), AcSupply().per_phase_va(6900)) == (2300, 6900)


@pytest.mark.parametrize(
    ("supply", "item", "phases"),
    [
        (THREE_PHASE, Generator(), 3),
        (THREE_PHASE, Generator(phases=1), 1),
        (AcSupply(), Generator(), 1),
        (THREE_PHASE, Inverter(), 1),
        (THREE_PHASE, Inverter(phases=3), 3),
    ],
)
def test_the_phases_of_equipment_that_may_not_say(supply, item, phases):
    assert supply.phases_of(item) == phases


def test_only_single_phase_units_are_spread_over_three_phases():
    assert THREE_PHASE.units_on_busiest_phase(Inverter(phases=1), 4) == 2
    assert THREE_PHASE.units_on_busiest_phase(Inverter(phases=3), 4) == 4
    assert AcSupply(230, 1).units_on_busiest_phase(Inverter(phases=1), 4) == 4


def test_balance_is_judged_for_many_items_at_once():
    phases = np.array([1, 1, 1, 3, np.nan])
    rated_w = np.array([5000, 6000, 6000, 6000, 6000])
    count = np.array([1, 2, 3, 1, 1])
    assert THREE_PHASE.is_unbalanced_by(phases, rated_w, count).tolist() == [0, 1, 0, 0, 0]
    assert THREE_PHASE.leaves_a_phase_unfed(phases, count).tolist() == [1, 1, 0, 0, 0]
    assert THREE_PHASE.needs_sets_of_three(phases).tolist() == [1, 1, 1, 0, 1]
    assert not AcSupply(230, 1).needs_sets_of_three(phases).any()
    assert in_sets_of_three(np.array([1, 3, 4])).tolist() == [3, 3, 6]

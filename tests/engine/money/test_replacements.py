import numpy as np
import pytest
from pytest import approx

from peaksun.engine.money.economics import Economics
from peaksun.engine.money.replacements import lives, wear_over

from .operations import operation


def test_a_generator_that_hardly_runs_lasts_twenty_years():
    idle = operation(generator_h=10)
    assert lives(Economics(), idle, idle).generator == approx([20])


@pytest.mark.parametrize(("simulated_years", "years"), [(0, 0.05), (0.5, 0.5), (np.inf, 100)])
def test_a_battery_s_life_is_never_nothing_and_never_endless(simulated_years, years):
    running = operation(battery_years=simulated_years)
    assert lives(Economics(), running, running).battery == approx([years])


@pytest.mark.parametrize(
    ("life_years", "purchases", "life_left"),
    [
        (3.5, [0, 0, 0, 1], 3 / 3.5),
        (0.4, [2, 3, 2, 2], 0),  # At 0.4 and 0.8; at 1.2, 1.6 and 2; and so on, but not at 4.
        (2 + 1e-12, [0, 1, 0, 0], 0),
        (2 - 1e-12, [0, 1, 0, 0], 0),
    ],
)
def test_a_part_is_bought_in_the_year_that_its_life_ends(life_years, purchases, life_left):
    wear = wear_over(4, np.array([life_years]))
    assert list(wear.purchases[0]) == purchases
    assert wear.life_left == approx([life_left], abs=1e-9)
    assert wear.life_left >= 0

"""The selection under guidelines that do not exist, which mix the answers of those that do."""

from random import Random

import numpy as np
import pytest

from peaksun.engine.derivation import Derivation
from peaksun.engine.guidelines import GUIDELINES
from peaksun.engine.guidelines.guideline import ShortfallLevels
from peaksun.engine.guidelines.seiapi import Seiapi
from peaksun.engine.selection.bounds.score import REJECTED
from peaksun.engine.selection.search import Search
from peaksun.engine.sizing.basis import assess_basis
from peaksun.engine.sizing.generation import load_voltage
from peaksun.engine.sizing.system_voltage import equipment_voltage
from peaksun.engine.sun.library import BUNDLED
from peaksun.engine.working import CalculationSheet

from ...designs.sizing.random_designs import random_design
from ...designs.sizing.test_cheapest import beats_brute_force, small_stock

SEEDS = 30


class Lenient(Seiapi):
    """It needs less equipment than SEIAPI, so a bound that took SEIAPI's answers would be wrong."""

    name = "lenient"
    sizes_pwm_by_current = False
    guessed_rates_enlarge_bank = False
    temperature_rise_c = dict.fromkeys(Seiapi.temperature_rise_c, 5)

    def module_losses(self, dirt, tolerance):
        return {
            "Half of the dirt": (1 + dirt) / 2,
            "A third of the tolerance": tolerance ** (1 / 3),
        }

    def pv_inverter_shortfall(self, *, has_makers_limit):
        return ShortfallLevels(short="note", far_short="note")

    def controller_current_margin(self, *, is_pwm, is_current_limited):
        return 0.9

    def battery_capacity_wh(self, system, daily_wh, depth, rules):
        return Derivation(daily_wh * rules.autonomy_days / depth**0.5, "", "", "")


class Lopsided(Seiapi):
    """It counts modules at their rating, yet derates them, heavily, for the inverter."""

    name = "lopsided"
    derates_modules = False
    pv_inverter_efficiency_pct = 90

    def module_losses(self, dirt, tolerance):
        return {"Everything": 0.6 * tolerance**2}

    def pv_inverter_shortfall(self, *, has_makers_limit):
        if has_makers_limit:
            return ShortfallLevels(short="error", far_short="error")
        return ShortfallLevels(short="warning", far_short="note")


class Cautious(Seiapi):
    """It derates the modules heavily, yet sizes the inverter for their full rating."""

    name = "cautious"
    derates_pv_inverter = False

    def module_losses(self, dirt, tolerance):
        return {"Dirt twice": dirt**2, "Tolerance twice": tolerance**2, "Ageing": 0.7}


@pytest.fixture(params=[Lenient, Lopsided, Cautious], ids=lambda guideline: guideline.name)
def method(request, monkeypatch):
    monkeypatch.setitem(GUIDELINES, request.param.name, request.param())
    return request.param.name


def seeded_design(seed, stock, method):
    return random_design(Random(seed), stock).but(method=method)


@pytest.mark.fuzzing
def test_no_system_that_passes_is_cheaper_than_the_pick(method):
    stock = small_stock(1)
    verdicts = {
        seed: beats_brute_force(seeded_design(seed, stock, method), stock) for seed in range(16)
    }
    assert False not in verdicts.values(), verdicts
    assert list(verdicts.values()).count(True) >= 5


def bounds_and_scores(design, stock, most_tried):
    """Some systems of every rank, each with its bound and the score of its real trial."""
    basis = assess_basis(CalculationSheet(), design, BUNDLED)
    system_v, _reasons = load_voltage(design, basis, equipment_voltage(design))
    search = Search(design, stock, basis, system_v)
    if not all(search.products.values()):
        return
    for bounds in search._bounds_by_voltage(search.products):
        systems = list(bounds.trials(bounds.is_countable, search.weighting, lambda: REJECTED))
        for system in Random(0).sample(systems, min(most_tried, len(systems))):
            module = search.products["module"].item(system.module)
            converter = search.products[design.pv_slot].item(system.unit).but(count=system.count)
            tried = search.trials.pv_side(module, converter)
            if tried and tried.generation.system_v == bounds.system_v:
                scored = tried.scored + search._best_storage(tried.design, tried.generation)
                yield system.bound, scored.fault_score + scored.cost


def systems_with_too_high_a_bound(designs, stock):
    with np.errstate(all="ignore"):
        found = [
            (place, bound, score)
            for place, design in enumerate(designs)
            for bound, score in bounds_and_scores(design, stock, most_tried=8)
        ]
    assert len(found) > 3 * len(designs)
    # A float that holds several faults keeps the cost only to a few cents.
    return [(place, bound, score) for place, bound, score in found if bound > score + 0.5]


def test_no_bound_is_above_the_score_of_the_real_checks(method):
    stock = small_stock(2)
    designs = [seeded_design(seed, stock, method) for seed in range(SEEDS)]
    assert systems_with_too_high_a_bound(designs, stock) == []


def test_nor_is_one_under_the_published_guidelines():
    stock = small_stock(2)
    designs = [random_design(Random(seed), stock) for seed in range(SEEDS)]
    assert systems_with_too_high_a_bound(designs, stock) == []

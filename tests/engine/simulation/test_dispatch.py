import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pvlib import inverter
from pytest import approx

from peaksun.engine.simulation.balance.dispatch import NO_LIMIT, Flows, Hours, Plant, dispatch
from peaksun.engine.simulation.balance.outage import backup_hours

NIGHT = np.zeros(24)


def day(**watts_by_hours):
    """`day(h8_16=400)` is 400 W from 8 until 16."""
    watts = np.zeros(24)
    for span, value in watts_by_hours.items():
        start, end = map(int, span[1:].split("_"))
        watts[start:end] = value
    return watts


def run(plant, sun_w, hours, on_grid=False):
    """From a full battery, each hour by itself."""
    flows = dispatch(
        [plant], [1], sun_w[None], hours, np.arange(len(sun_w)), on_grid=on_grid, lead_in_h=0
    )
    return Flows(*(flow[:, 0] for flow in flows))


def test_a_day_worked_out_on_paper():
    # 90 W through a 90% inverter, with 10 W of standby, draws 110 Wh an hour. 800 Wh last seven
    # hours and leave 30.
    # In the eighth, standby takes 10 and the other 20 give 18, so 72 Wh go unmet. The sun's 400 W
    # then leave 290,
    # of which the battery takes 250 and keeps 200. It is full at noon, and the night repeats the
    # morning.
    plant = Plant(
        pv_dc_gain=1, inverter_w=500, inverter_efficiency=0.9, standby_w=10, usable_wh=800
    )
    flows = run(
        plant._replace(charge_limit_w=250, battery_efficiency=0.8),
        day(h8_16=400),
        Hours(day(h0_24=90)),
    )
    night = [690, 580, 470, 360, 250, 140, 30, 0]
    assert flows.stored_wh == approx(
        [*night, 200, 400, 600, 800, 800, 800, 800, 800, *night], abs=0.01
    )
    assert flows.unmet_wh == approx(day(h7_8=72, h23_24=72), abs=0.01)
    assert flows.curtailed_wh == approx(day(h8_12=40, h12_16=290), abs=0.01)
    assert flows.lost_wh.sum() == approx(24 * 10 + 2016 / 9 + 200)
    assert flows.days_short.sum() == 1


GENERATOR = Plant(
    inverter_w=1000,
    inverter_efficiency=0.9,
    mains_efficiency=0.8,
    usable_wh=2000,
    generator_w=2000,
    generator_least_w=600,
    mains_charger_w=400,
    start_wh=400,
    stop_wh=1500,
)


def test_the_generator_starts_before_the_battery_is_low_and_stops_once_it_is_charged():
    flows = run(GENERATOR, NIGHT, Hours(day(h0_9=450)))
    assert flows.stored_wh[:11] == approx(
        [1500, 1000, 500, 900, 1300, 1700, 1200, 700, 1100, 1500, 1500], abs=0.01
    )
    # 450 W for the load and 400 ÷ 0.8 for the charger; with the load gone, its least 600 W.
    assert flows.generated_wh == approx(day(h3_6=950, h8_9=950, h9_10=600), abs=0.01)
    assert (flows.generator_h.sum(), flows.dumped_wh.sum(), flows.unmet_wh.sum()) == (
        5,
        approx(100),
        0,
    )


def test_the_generator_carries_a_load_that_the_inverter_cannot():
    hours = Hours(day(h0_1=1200))
    assert run(GENERATOR, NIGHT, hours).generated_wh[0] == approx(1200)
    assert run(GENERATOR._replace(generator_w=0), NIGHT, hours).unmet_wh[0] == approx(200)


def test_the_generator_starts_when_a_hybrid_is_overloaded_in_full_sun():
    plant = GENERATOR._replace(pv_ac_limit_w=1000, shares_inverter=1)
    flows = run(plant, day(h0_1=3000), Hours(day(h0_1=1200)))
    assert (flows.generator_h[0], flows.unmet_wh[0]) == (1, 0)


def test_a_generator_for_the_critical_loads_leaves_the_others_off():
    hours = Hours(day(h0_6=150), second_ac_w=day(h0_6=300), critical_ac_share=1)
    flows = run(GENERATOR._replace(critical_only=1), NIGHT, hours)
    assert flows.unmet_wh == approx(day(h3_6=300), abs=0.01)
    assert (flows.days_short.sum(), flows.critical_days_short.sum()) == (1, 0)


def test_shedding_keeps_the_reserve_for_the_critical_loads():
    hours = Hours(NIGHT, day(h0_24=20), second_dc_w=day(h0_24=100), critical_dc_share=1)
    flows = run(Plant(usable_wh=1000, reserve_wh=450), NIGHT, hours)
    # Four hours leave 520. In the fifth the others get 50, down to the reserve, which outlasts the
    # day.
    assert flows.unmet_wh == approx(day(h4_5=50, h5_24=100))
    assert (flows.unmet_critical_wh.sum(), flows.stored_wh[-1]) == (0, approx(450 - 19 * 20))


def test_the_battery_gives_no_more_than_its_power():
    flows = run(
        Plant(usable_wh=9000, discharge_limit_w=300),
        NIGHT,
        Hours(NIGHT, day(h0_1=500), critical_dc_share=0.5),
    )
    assert (flows.unmet_wh.sum(), flows.unmet_critical_wh.sum()) == (200, 100)


def test_the_least_shortfall_counts_its_day_as_short():
    flows = run(Plant(usable_wh=1000), NIGHT, Hours(NIGHT, day(h0_1=1000, h1_2=0.001)))
    assert flows.days_short.sum() == 1


def test_the_pv_inverter_follows_pvlib():
    dc_w = np.linspace(0, 7000, 24)
    flows = run(Plant(pv_ac_limit_w=5000, pv_ac_efficiency=0.96), dc_w, Hours(NIGHT), on_grid=True)
    assert flows.exported_wh == approx(inverter.pvwatts(dc_w, 5000 / 0.96, 0.96), rel=1e-5)


def test_ac_coupling_charges_through_the_charger():
    plant = Plant(
        pv_ac_limit_w=1000, charger_w=450, charger_efficiency=0.9, usable_wh=900, inverter_w=1000
    )
    flows = run(plant, day(h1_2=2000), Hours(day(h0_1=900, h1_2=100)))
    assert (flows.stored_wh[1], flows.curtailed_wh[1]) == (
        approx(450),
        approx(1000 - 100 - 500, abs=0.1),
    )


ON_GRID = Plant(pv_dc_gain=1, inverter_w=2000, charger_w=500, usable_wh=1000)


@pytest.mark.parametrize(("limit_w", "exported_wh"), [(NO_LIMIT, 1200), (300, 300), (0, 0)])
def test_on_the_grid_the_surplus_is_stored_then_exported_up_to_the_cap(limit_w, exported_wh):
    plant = ON_GRID._replace(reserve_wh=400, held_wh=400, export_limit_w=limit_w)
    flows = run(plant, day(h12_13=2000), Hours(day(h0_1=900, h12_13=200)), on_grid=True)
    assert (flows.imported_wh.sum(), flows.stored_wh[0], flows.stored_wh[12]) == (300, 400, 1000)
    assert (flows.exported_wh.sum(), flows.curtailed_wh.sum()) == (exported_wh, 1200 - exported_wh)


def test_time_shifting_waits_for_the_dear_hours_and_buys_in_the_cheap_ones():
    hours = Hours(day(h0_24=300), may_discharge=day(h17_21=1), may_charge=day(h22_24=1))
    flows = run(ON_GRID._replace(fill_wh=1000), NIGHT, hours, on_grid=True)
    assert flows.imported_wh == approx(day(h0_17=300, h20_21=200, h21_22=300, h22_24=800))


def test_peak_shaving_holds_the_import_at_the_limit_while_it_recharges_too():
    hours = Hours(day(h0_24=400, h10_12=1000))
    flows = run(
        ON_GRID._replace(peak_limit_w=600, held_wh=1000, refill_wh=1000), NIGHT, hours, on_grid=True
    )
    assert flows.imported_wh == approx(day(h0_24=400, h10_16=600))
    assert flows.peak_import_w.sum() == 600


def test_a_hybrid_has_one_rating_for_sun_and_battery():
    plant = Plant(pv_ac_limit_w=1000, inverter_w=1000, usable_wh=5000, shares_inverter=1)
    assert run(plant, day(h0_1=3000), Hours(day(h0_1=1500)), on_grid=True).imported_wh[0] == approx(
        500, abs=0.1
    )


def test_the_lead_in_spends_the_first_charge():
    hours, periods = Hours(NIGHT, day(h0_24=10)), np.zeros(48, int)
    flows = dispatch(
        [Plant(usable_wh=300)], [1], np.zeros((1, 48)), hours, periods, on_grid=False, lead_in_h=24
    )
    assert flows.unmet_wh[0, 0] == 480 - 60


def test_hours_that_do_not_match_are_refused():
    with pytest.raises(ValueError, match="same whole days"):
        dispatch([Plant()], [1], np.zeros((1, 30)), Hours(NIGHT), np.arange(30), on_grid=False)


def test_a_power_cut_lasts_until_the_battery_is_empty():
    plant, hours = (
        Plant(inverter_w=500, inverter_efficiency=0.9, usable_wh=1050),
        Hours(day(h0_24=90)),
    )
    dark = Flows(*[NIGHT[None]] * len(Flows._fields))
    assert backup_hours(plant, hours, dark, np.full((1, 24), 1050.0)) == approx([10.5] * 4)
    sunny = dark._replace(solar_dc_wh=day(h0_24=100.1)[None])
    assert backup_hours(plant, hours, sunny, np.full((1, 24), 1050.0)) == approx([168] * 4)
    assert backup_hours(
        plant._replace(inverter_w=50), hours, dark, np.full((1, 24), 1050.0)
    ) == approx([0] * 4)


def random_plant(random):
    def maybe(value, otherwise=0.0):
        return value * random.random() if random.random() < 0.6 else otherwise

    usable_wh, generator_w = maybe(6000), maybe(1500)
    start_wh, stop_wh = sorted(random.random(2) * usable_wh * 0.99)
    efficiencies = (
        "dc_cable",
        "pv_ac_efficiency",
        "ac_cable",
        "inverter_efficiency",
        "charger_efficiency",
    )
    limits = (
        "pv_dc_limit_w",
        "inverter_w",
        "charger_w",
        "charge_limit_w",
        "discharge_limit_w",
        "mains_charger_w",
    )
    return Plant(
        **{
            name: random.uniform(0.7, 1)
            for name in (*efficiencies, "mains_efficiency", "battery_efficiency")
        },
        **{name: maybe(1500, NO_LIMIT) for name in (*limits, "export_limit_w", "peak_limit_w")},
        pv_dc_from_w=maybe(1000),
        pv_dc_gain=maybe(1),
        pv_ac_limit_w=maybe(2000),
        standby_w=maybe(40),
        shares_inverter=random.integers(2),
        critical_only=random.integers(2),
        usable_wh=usable_wh,
        reserve_wh=maybe(usable_wh),
        generator_w=generator_w,
        generator_least_w=maybe(generator_w),
        start_wh=start_wh,
        stop_wh=stop_wh,
        held_wh=maybe(usable_wh),
        refill_wh=maybe(usable_wh),
        fill_wh=stop_wh,
    )


def random_site(random, length_h=24 * 7):
    def series(most):
        return (
            most
            * random.random(length_h)
            * (random.random(length_h) < 0.7)
            * (random.random() < 0.8)
        )

    switches = random.integers(2, size=(2, length_h)).astype(float)
    hours = Hours(
        series(500), series(100), series(400), series(100), series(1), series(1), 0, *switches
    )
    return np.stack([series(300), series(200)]), hours


@given(seed=st.integers(0, 10**6), on_grid=st.booleans())
def test_energy_balances_in_every_hour_and_the_charge_stays_in_bounds(seed, on_grid):
    random = np.random.default_rng(seed)
    plants, (module_w, hours) = [random_plant(random) for _ in range(70)], random_site(random)
    modules, periods = random.integers(0, 6, (70, 2)), np.arange(24 * 7)
    f = dispatch(plants, modules, module_w, hours, periods, on_grid=on_grid, lead_in_h=0)
    rated, load_wh = Plant(*np.array(plants).T), hours.load_w[:, None]

    sources = f.solar_wh + f.generated_wh + f.imported_wh + f.discharged_wh
    uses = (
        load_wh
        - f.unmet_wh
        + f.charged_wh
        + f.exported_wh
        + f.curtailed_wh
        + f.dumped_wh
        + f.lost_wh
    )
    assert np.abs(sources - uses).max() < 0.01
    before_wh = np.vstack([rated.usable_wh, f.stored_wh[:-1]])
    assert np.abs(f.stored_wh - before_wh - f.charged_wh + f.discharged_wh).max() < 0.01
    assert (f.stored_wh >= 0).all() and (f.stored_wh <= rated.usable_wh + 0.01).all()
    assert min(flow.min() for flow in f) > -0.01
    assert (f.discharged_wh <= rated.discharge_limit_w + 0.01).all() and (
        f.charged_wh <= rated.charge_limit_w + 0.01
    ).all()
    assert (f.generated_wh <= rated.generator_w + 0.01).all() and (
        f.exported_wh <= rated.export_limit_w + 0.01
    ).all()
    assert (f.unmet_critical_wh <= f.unmet_wh + 0.01).all() and (f.unmet_wh <= load_wh + 0.01).all()
    assert (
        f.days_short.sum(axis=0) == (f.unmet_wh.reshape(7, 24, -1) > 0).any(axis=1).sum(axis=0)
    ).all()
    if on_grid:
        assert not f.unmet_wh.any() and (f.stored_wh >= rated.reserve_wh - 0.01).all()


@given(seed=st.integers(0, 10**6), on_grid=st.booleans())
def test_a_design_gives_the_same_alone_and_in_a_batch_and_summed_or_hour_by_hour(seed, on_grid):
    random = np.random.default_rng(seed)
    plants, (module_w, hours), index = (
        [random_plant(random) for _ in range(70)],
        random_site(random),
        seed % 70,
    )
    modules = random.integers(0, 6, (70, 2))
    batch = dispatch(plants, modules, module_w, hours, np.zeros(24 * 7, int), on_grid=on_grid)
    alone = dispatch(
        [plants[index]], modules[index], module_w, hours, np.arange(24 * 7), on_grid=on_grid
    )
    for summed, hourly in zip(batch[:-1], alone[:-1], strict=True):
        assert summed[0, index] == approx(hourly.sum(), rel=1e-4, abs=0.1)


def test_rounding_never_makes_a_served_hour_short():
    random = np.random.default_rng(1)
    module_w, hours = random_site(random, 8760)
    ample = {
        "usable_wh": 1e8,
        "reserve_wh": 0,
        "inverter_w": 1e4,
        "discharge_limit_w": 1e4,
        "critical_only": 0,
    }
    plants = [random_plant(random)._replace(**ample, start_wh=0) for _ in range(64)]
    flows = dispatch(plants, np.ones((64, 2)), module_w, hours, np.zeros(8760, int), on_grid=False)
    assert not flows.days_short.any()

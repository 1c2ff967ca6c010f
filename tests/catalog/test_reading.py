"""Files as `peaksun inspect` reads them. None of this may touch the database."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from peaksun.catalog.importing import inspect_file
from peaksun.catalog.importing.cec import read_listing
from peaksun.catalog.importing.module_lists import bundled_listing
from peaksun.engine.schema import InputError
from peaksun.tabular.problems import Choices, OpenQuestionError
from peaksun.tabular.sheets import read_sheets

from .samples import MODULES, OND, PAN, SAM, workbook


def read(text, name="file", encoding="utf-8", **answers):
    return inspect_file(text.encode(encoding), name, Choices(answers))


def test_a_pan_file_has_its_coefficients_in_millivolts_and_milliamperes():
    assert read(PAN)["module"] == {
        "make": "Sample Co., Ltd.",
        "model": "SM-400",
        "pmax_w": 400,
        "voc_v": 40,
        "vmp_v": 32,
        "isc_a": 13.5,
        "imp_a": 12.5,
        "cells": 54,
        "pmax_coeff_pct": -0.35,
        "voc_coeff_pct": -0.275,  # 0.110 V of 40 V
        "isc_coeff_pct": 0.05,  # 0.00675 A of 13.5 A
        "tolerance_pct": 2,
        "max_system_v": 1000,
        "length_m": 1.722,
        "width_m": 1.134,
    }


def test_an_ond_file_is_in_kilowatts_and_shares_its_current_among_the_inputs():
    inverter = read(OND)["pv_inverter"]
    assert (inverter["ac_w"], inverter["max_array_w"], inverter["max_input_a"]) == (5000, 7500, 16)
    assert (inverter["max_dc_v"], inverter["mppt_min_v"], inverter["mppt_max_v"]) == (600, 90, 520)
    assert (inverter["efficiency_pct"], inverter["ac_v"], inverter["phases"]) == (97.3, 230, 1)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_pan_file_may_be_saved_in_other_ways(encoding):
    resaved = (
        PAN.replace("  ", "")
        .replace("Voc=40.00", "VOC = 40,00")
        .replace("Version=7.4", "DataSource=TÜV")
    )
    assert read(resaved.replace("\n", "\r\n"), encoding=encoding) == read(PAN)


def test_a_doubtful_coefficient_in_a_pan_file_is_pointed_out():
    assert "too small" in read(PAN.replace("-110.0", "-0.11"))["notes"][0]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"\x0bVersion 5.1\x00\x9b;Sample;SM-400\x00\x83\x00\x00", "before PVsyst 6.40 are binary"),
        (b"%PDF-1.7", "is a PDF"),
        (b"", "is empty"),
        (PAN[:-60].encode(), "cut short"),
        (PAN.encode() * 2, "several"),
        (PAN.replace("Voc=40.00", "").encode(), "Voc: is missing"),
        (PAN.replace("TRef=25.0", "TRef=45").encode(), "standard test conditions"),
        (PAN.replace("pvModule", "pvBattery").encode(), "holds a pvBattery"),
    ],
)
def test_an_unusable_pan_file_says_why(content, reason):
    with pytest.raises(InputError, match=reason):
        inspect_file(content, "old.PAN")


def test_the_cec_list_has_volts_per_kelvin_and_counts_half_cells():
    listing = read_listing(read_sheets(SAM.encode()))
    whole, halves = (
        listing.by_name[f"Sample Inc. {model}"].catalog_values() for model in ("SM-215", "SM-360H")
    )
    assert whole["voc_v"] * (1 + whole["voc_coeff_pct"] / 100 * (10 - 25)) == pytest.approx(
        38.27, abs=0.005
    )
    assert (whole["isc_coeff_pct"], whole["pmax_coeff_pct"], whole["cells"]) == (0.05, -0.495, 60)
    assert (halves["make"], halves["model"], halves["cells"]) == ("Sample Inc.", "SM-360H", 72)
    assert (len(listing), listing.left_out) == (3, 1)


def test_the_whole_of_pvlibs_list_is_searched():
    listing = bundled_listing()
    assert len(listing) == 21_535
    (found,) = listing.search("JINKO jkm275pp 60h 275w")[:1]
    values = found.catalog_values()
    assert (values["make"], values["model"], values["cells"]) == (
        "Jinko Solar Co., Ltd",
        "JKM275PP-60H",
        60,
    )
    assert listing.search(" - ") == []


def test_the_cec_inverter_list_is_refused():
    with pytest.raises(InputError, match="test points"):
        read("Name,Vac,Paco,Vdcmax,Idcmax\nSample: SI-5K,240,5000,480,14\n")


def test_a_table_of_modules_is_read_by_its_headings_and_their_units():
    found = read(MODULES)
    assert (found["kind"], found["item_type"]) == ("catalog", "modules")
    assert found["items"][0] == {
        "make": "Sample",
        "model": "SM-400",
        "cost": "1210.5",
        "pmax_w": 400,
        "voc_v": 40.5,
        "vmp_v": 32,
        "isc_a": 13.5,
        "imp_a": 12.5,
        "cells": 54,
        "pmax_coeff_pct": -0.35,
        "voc_coeff_pct": -0.27,
        "length_m": 1.722,
    }


def test_a_table_of_modules_may_be_saved_in_other_ways():
    european = (
        MODULES.replace(",", ";")
        .replace(".", ",")
        .replace("1210,50", "1.210,50")
        .replace(";400;", ";0,4 kW;")
    )
    european = european.replace("Brand;Model", "MANUFACTURER;model no")
    european = f"Our modules\n\n{european}\nTotal;;1470,5\n"
    rows = [
        [float(c) if c[-1].isdigit() and c[0] != "S" else c for c in r.split(",")]
        for r in MODULES.splitlines()
    ]
    assert read(european, encoding="cp1252")["items"] == read(MODULES)["items"]
    assert inspect_file(workbook(rows), "modules.xlsx")["items"] == read(MODULES)["items"]


@pytest.mark.parametrize(
    ("cell", "tolerance_pct"), [("±3%", 3), ("-2/+3 %", 2), ("0~+5W", 0), ("0 to +3%", 0)]
)
def test_a_tolerance_is_its_worst_shortfall(cell, tolerance_pct):
    text = (
        MODULES.replace("Length (mm)", "Power tolerance").replace("1722", cell).replace("2278", "")
    )
    assert read(text)["items"][0]["tolerance_pct"] == tolerance_pct


def test_a_coefficient_in_millivolts_is_read_against_its_rating():
    text = (
        MODULES.replace("Voc (%/°C)", "Voc (mV/K)")
        .replace("-0.27", "-121.5")
        .replace("-0.26", "-130")
    )
    assert read(text)["items"][0]["voc_coeff_pct"] == -0.3


def test_a_list_of_inverters_is_asked_its_kind():
    text = (
        "Make,Model,AC power (kW),Euro efficiency,Max DC voltage,MPPT min,MPPTs,Max input"
        " current,Output voltage,Hz\nSample,SI-5K,5,97.3%,600,90,2,16,220/230/240 V,50/60\n"
    )
    with pytest.raises(OpenQuestionError, match="no column for “Kind”"):
        read(text)
    (item,) = read(text, **{"every-kind": "pv"})["items"]
    assert (item["ac_w"], item["ac_v"], "frequency_hz" in item) == (5000, 230, False)


@pytest.mark.parametrize(
    ("text", "currency"),
    [
        ("SKU,Unit price\nA1,12.50\n", None),
        ("SKU,Unit price\nA1,$12.50\n", "$"),
        ("SKU,Price (AUD)\nA1,$12.50\n", "AUD"),
        ("SKU;Price\nA1;12,50 €\n", "EUR"),
        ("SKU,Price\nA1,FJ$ 12.50\n", "FJD"),
        ("SKU,Price,Currency\nA1,12.50,nzd\n", "NZD"),
        ("All prices in USD\nSKU,RRP,Price\nA1,20,$12.50\nA2,30,POA\n", "USD"),
    ],
)
def test_a_price_list_shows_its_currency(text, currency):
    (price,) = read(text)["prices"]
    assert (price["sku"], price["cost"], price.get("currency")) == ("A1", "12.5", currency)


@pytest.mark.parametrize("heading", ["Price per pallet", "Price ('000 VUV)"])
def test_a_price_that_is_not_for_one_item_is_refused(heading):
    with pytest.raises(InputError, match="whole price of one item"):
        read(f"Model,{heading}\nSM-400,3000\n")


def test_a_price_with_two_readings_is_asked_about():
    with pytest.raises(OpenQuestionError, match=r"1200 or as 1\.2"):
        read("Model;Price\nSM-400;1,200\n")


@pytest.mark.parametrize(
    "text", ["Item,Qty,Watts,Hours,Price\nFan,2,60,8,45\n", "Month,kWh,Cost\nJan,300,95\n", "{}"]
)
def test_other_tables_are_left_to_other_readers(text):
    assert read(text) is None


@st.composite
def damaged_files(draw):
    content = draw(
        st.sampled_from([PAN, OND, MODULES, SAM, "SKU,Model,Price\nA1,SM-400,$12.50\n"])
    ).encode()
    insertions = (
        st.sampled_from([b"0", b"-", b"e99", b"9" * 400, b",", b"\n", b'"', b"\0", b"=", b""])
        | st.binary()
    )
    for _ in range(draw(st.integers(1, 4))):
        place = draw(st.integers(0, len(content)))
        content = content[:place] + draw(insertions) + content[place + draw(st.integers(0, 6)) :]
    return content


@given(damaged_files() | st.binary(), st.sampled_from(["a.csv", "a.pan", "a.OND"]))
@pytest.mark.fuzzing
def test_any_bytes_give_a_result_or_a_refusal_in_words(content, name):
    try:
        found = inspect_file(content, name)
    except InputError as error:
        assert error.problems
        assert all(len(problem.reason) > 5 for problem in error.problems)
    else:
        assert found is None or found["kind"] in (
            "module",
            "pv_inverter",
            "catalog",
            "price_list",
            "module_list",
        )

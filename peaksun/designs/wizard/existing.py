"""The fields that describe a retrofit's existing equipment, which is seldom in the catalog."""

from django import forms

from peaksun.tabular.fields import NumberField

from .base import text_field

_RATINGS = {
    "module": {
        "pmax_w": "Pmax (W)",
        "voc_v": "Voc (V)",
        "vmp_v": "Vmp (V)",
        "isc_a": "Isc (A)",
        "imp_a": "Imp (A)",
        "cells": "Cells in series",
        "pmax_coeff_pct": "Pmax coefficient (%/°C)",
        "voc_coeff_pct": "Voc coefficient (%/°C)",
        "length_m": "Length (m)",
        "width_m": "Width (m)",
    },
    "pv_inverter": {
        "ac_w": "Output (W)",
        "max_dc_v": "Maximum d.c. voltage (V)",
        "mppt_min_v": "Lowest MPPT voltage (V)",
        "mppt_inputs": "MPPT inputs",
        "max_input_a": "Current of each input (A)",
    },
}


def nameplate_fields(slot: str) -> dict[str, forms.Field]:
    """By rating. The first rating is the one that must be given."""
    ratings = {name: NumberField(label, signed="coeff" in name) for name, label in _RATINGS[slot].items()}
    return {**ratings, "make": text_field("Make"), "model": text_field("Model name")}

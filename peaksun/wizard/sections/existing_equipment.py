"""The fields that describe a retrofit's existing equipment, which is seldom in the catalog."""

from django import forms
from django.utils.translation import gettext_lazy as _

from peaksun.designs.form_fields import text_field
from peaksun.tabular.fields import NumberField

_RATINGS = {
    "module": {
        "pmax_w": _("Pmax (W)"),
        "voc_v": _("Voc (V)"),
        "vmp_v": _("Vmp (V)"),
        "isc_a": _("Isc (A)"),
        "imp_a": _("Imp (A)"),
        "cells": _("Cells in series"),
        "pmax_coeff_pct": _("Pmax coefficient (%/°C)"),
        "voc_coeff_pct": _("Voc coefficient (%/°C)"),
        "length_m": _("Length (m)"),
        "width_m": _("Width (m)"),
    },
    "pv_inverter": {
        "ac_w": _("Output (W)"),
        "max_dc_v": _("Maximum d.c. voltage (V)"),
        "mppt_min_v": _("Lowest MPPT voltage (V)"),
        "mppt_inputs": _("MPPT inputs"),
        "max_input_a": _("Current of each input (A)"),
    },
}


def nameplate_fields(slot: str) -> dict[str, forms.Field]:
    """A field for each rating, by the rating's name. Only the first must be filled in."""
    fields: dict[str, forms.Field] = {
        name: NumberField(label, signed="coeff" in name) for name, label in _RATINGS[slot].items()
    }
    fields["make"] = text_field(_("Make"))
    fields["model"] = text_field(_("Model name"))
    return fields

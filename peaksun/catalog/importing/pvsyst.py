"""PVsyst's component files: PAN for a module, OND for a grid inverter.

Both are lines of `Name=value`. pvlib's reader depends on their indentation and splits "Co., Ltd."
into a list, so the few names that are needed are read here.
"""

import math
import re
from dataclasses import dataclass
from typing import Any, Literal

from peaksun.engine.equipment import ratings
from peaksun.engine.language import gettext as _
from peaksun.engine.schema import InputError
from peaksun.tabular.cells import visible
from peaksun.tabular.formats import refuse_unreadable
from peaksun.tabular.numbers import parse_number
from peaksun.tabular.text import decode

from .datasheets import cells_in_series, coefficient_pct, supply_class_v

_OPENING = re.compile(r"^[ \t]*PVObject_\s*=\s*(\w+)", re.IGNORECASE | re.MULTILINE)
_CLOSING = re.compile(
    r"^[ \t]*End\s+of\s+PVObject\s+(pvModule|pvGInverter)", re.IGNORECASE | re.MULTILINE
)
_OPENING_BYTES = 2000
_LARGEST = 1e9
_STC = {"GRef": 1000, "TRef": 25}


@dataclass(frozen=True)
class Component:
    kind: Literal["module", "pv_inverter"]
    values: dict[str, Any]
    """By the catalog's field names. What the file does not state is absent."""
    notes: tuple[str, ...]

    def ratings(self) -> ratings.Equipment:
        return (ratings.Module if self.kind == "module" else ratings.Inverter).parse(self.values)

    def remarks(self) -> list[str]:
        """The notes, after any ratings that cannot all be right."""
        item = self.ratings()
        return [
            *(item.inconsistencies().values() if isinstance(item, ratings.Module) else ()),
            *self.notes,
        ]


class _Entries:
    def __init__(self, text: str) -> None:
        self._values: dict[str, str] = {}
        for line in visible(text).splitlines():
            name, _equals, value = line.partition("=")
            if value.strip():
                self._values.setdefault(name.strip().lower(), " ".join(value.split()))

    def text(self, name: str) -> str | None:
        return self._values.get(name.lower())

    def stated(self, name: str) -> float | None:
        if (text := self.text(name)) is None:
            return None
        try:
            # PVsyst never groups thousands, so a comma is a decimal one.
            number = float(parse_number(text.replace(",", ".")))
        except ValueError:
            number = math.inf
        if abs(number) > _LARGEST:
            raise InputError.at(
                name, _("“{text}” is not a number that can be right.").format(text=text[:30])
            )
        return round(number, 6)

    def number(self, name: str) -> float | None:
        """PVsyst writes 0 for a rating that it does not know."""
        return self.stated(name) or None

    def required(self, name: str) -> float:
        if (number := self.number(name)) is None:
            raise InputError.at(
                name, _("is missing. Ask the maker for a complete file, or type the item in.")
            )
        return number


def is_component(content: bytes, name: str) -> bool:
    return _is_text_component(content) or name.lower().endswith((".pan", ".ond"))


def _is_text_component(content: bytes) -> bool:
    return b"pvobject_" in content[:_OPENING_BYTES].replace(b"\0", b"").lower()


def read_component(content: bytes) -> Component:
    text = _text_of(content).replace("\r", "\n")
    opening = _OPENING.search(text)
    if opening is None:
        raise InputError.at(
            "",
            _(
                "This is not a PVsyst text file. Files from before PVsyst 6.40 are binary: ask the "
                "maker for a current PAN or OND file, save this one again from a newer PVsyst, or "
                "type the item in from its data sheet."
            ),
        )
    reader = {"pvmodule": _module, "pvginverter": _inverter}.get(opening[1].lower())
    if reader is None:
        message = _(
            "This PVsyst file holds a {kind}. Bring a module's PAN file or a grid inverter's OND "
            "file."
        )
        raise InputError.at("", message.format(kind=opening[1][:30]))
    if not _CLOSING.search(text):
        raise InputError.at(
            "", _("This PVsyst file is cut short: its last line is missing. Download it again.")
        )
    if len(_CLOSING.findall(text)) > 1:
        raise InputError.at("", _("This file holds several PVsyst items. Bring one file for each."))
    return reader(_Entries(text))


def _text_of(content: bytes) -> str:
    refuse_unreadable(content, _("Bring the maker's PAN or OND file."))
    if not _is_text_component(content):
        return ""
    try:
        return decode(content)
    except InputError:
        # Makers' remarks come in any code page. The ratings are ASCII, and the names are shown for
        # checking.
        return content.decode("utf-8-sig", errors="replace")


def _component(
    kind: Literal["module", "pv_inverter"],
    entries: _Entries,
    values: dict[str, Any],
    notes: list[str],
) -> Component:
    names = {"make": entries.text("Manufacturer"), "model": entries.text("Model")}
    if any("\ufffd" in (name or "") for name in names.values()):
        notes.append(_("Some letters of the make or model could not be read. Correct them."))
    return Component(
        kind,
        {name: value for name, value in (names | values).items() if value is not None},
        tuple(notes),
    )


def _module(entries: _Entries) -> Component:
    for name, standard in _STC.items():
        if entries.number(name) not in (None, standard):
            raise InputError.at(
                name, _("The ratings are not at standard test conditions (1000 W/m², 25 °C).")
            )
    notes = []
    voc_v, isc_a = entries.required("Voc"), entries.required("Isc")
    voc_mv_per_k, isc_ma_per_k = entries.number("muVocSpec"), entries.number("muISC")
    if voc_mv_per_k is None:
        notes.append(_("The file has no Voc coefficient. Take it from the data sheet."))
    listed_cells = entries.number("NCelS")
    cells = listed_cells and cells_in_series(listed_cells, voc_v)
    if cells != listed_cells:
        notes.append(_("The file counts cut cells. {cells} are in series.").format(cells=cells))
    shortfall_pct = entries.stated("PNomTolLow")
    sides_m = sorted(filter(None, (entries.number("Width"), entries.number("Height"))))
    system_v = set(filter(None, (entries.number("VMaxIEC"), entries.number("VMaxUL"))))
    if len(system_v) > 1:
        notes.append(_("The file's IEC and UL system voltages differ. The lower one is taken."))
    notes.append(_("A PAN file has no maximum series fuse. Take it from the data sheet."))
    values = {
        "pmax_w": entries.required("PNom"),
        "voc_v": voc_v,
        "vmp_v": entries.required("Vmp"),
        "isc_a": isc_a,
        "imp_a": entries.required("Imp"),
        "cells": cells,
        "pmax_coeff_pct": entries.number("muPmpReq"),
        "voc_coeff_pct": voc_mv_per_k and coefficient_pct(voc_mv_per_k / 1000, voc_v),
        "isc_coeff_pct": isc_ma_per_k and coefficient_pct(isc_ma_per_k / 1000, isc_a),
        "tolerance_pct": shortfall_pct and abs(shortfall_pct),
        "max_system_v": min(system_v, default=None),
    }
    if len(sides_m) == 2:
        values |= {"width_m": sides_m[0], "length_m": sides_m[1]}
    return _component("module", entries, values, notes)


def _inverter(entries: _Entries) -> Component:
    """Powers are in kW, whichever unit `UnitAffEnum` tells PVsyst to show."""
    notes = []
    inputs = entries.number("NbMPPT") or 1
    total_a = entries.number("IMaxDC")
    if total_a is None:
        notes.append(_("The file has no input current. Take it from the data sheet."))
    elif inputs > 1:
        message = _(
            "The file's {total:g} A is shared among {inputs:g} MPPT inputs. Check that they are "
            "rated alike."
        )
        notes.append(message.format(total=total_a, inputs=inputs))
    efficiency_pct = entries.number("EfficEuro")
    if efficiency_pct is None and (efficiency_pct := entries.number("EfficMax")):
        notes.append(
            _("The file has only the peak efficiency. The weighted one is a little lower.")
        )
    phases = {"mono": 1, "tri": 3}.get((entries.text("MonoTri") or "").lower())
    output_v = entries.number("VOutConv") or 0
    ac_v = supply_class_v(output_v) if phases else None  # Split-phase 240 V is a 120 V supply.
    if output_v and ac_v is None:
        message = _(
            "Its output is {volts:g} V. Check that it suits your grid: an empty supply voltage "
            "allows either."
        )
        notes.append(message.format(volts=output_v))
    least_v, most_v = entries.number("VMppMin"), entries.number("VMPPMax")
    if most_v and most_v == least_v:
        notes.append(
            _(
                "It works at one fixed input voltage, as with optimisers. Follow its maker's rules "
                "for strings."
            )
        )
        most_v = None
    array_kw = entries.number("PMaxDC")
    values = {
        "kind": "pv",
        "ac_w": round(entries.required("PNomConv") * 1000, 3),
        "efficiency_pct": efficiency_pct,
        "max_dc_v": entries.number("VAbsMax"),
        "mppt_min_v": least_v,
        "mppt_max_v": most_v,
        "mppt_inputs": int(inputs) if inputs == int(inputs) else inputs,
        "max_input_a": total_a and round(total_a / inputs, 2),
        "max_array_w": array_kw and round(array_kw * 1000, 3),
        "ac_v": ac_v,
        "phases": phases,
    }
    return _component("pv_inverter", entries, values, notes)

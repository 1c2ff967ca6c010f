"""PVsyst's component files: PAN for a module, OND for a grid inverter.

Both are lines of `Name=value`. pvlib's reader depends on their indentation and splits "Co., Ltd."
into a list, so the few names that are needed are read here.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from peaksun.engine.equipment import ratings
from peaksun.engine.language import gettext as _
from peaksun.engine.schema import InputError
from peaksun.tabular.cells import on_one_line, visible
from peaksun.tabular.formats import refuse_unreadable
from peaksun.tabular.numbers import parse_number
from peaksun.tabular.text import decode

from .datasheets import cells_in_series, coefficient_pct, supply_class_v

_OPENING = re.compile(r"^[ \t]*PVObject_\s*=\s*(?P<type>\w+)", re.IGNORECASE | re.MULTILINE)
_CLOSING = re.compile(
    r"^[ \t]*End\s+of\s+PVObject\s+(pvModule|pvGInverter)", re.IGNORECASE | re.MULTILINE
)
_OPENING_BYTES = 2000
_LARGEST_NUMBER = 1e9
_STANDARD_TEST_CONDITIONS = {"GRef": 1000, "TRef": 25}
_PHASES = {"mono": 1, "tri": 3}

ComponentKind = Literal["module", "pv_inverter"]


@dataclass(frozen=True)
class Component:
    """The module or inverter that a PVsyst file describes."""

    kind: ComponentKind
    values: dict[str, Any]
    """By the catalog's field names. What the file does not state is absent."""
    notes: tuple[str, ...]

    def ratings(self) -> ratings.Equipment:
        """Returns the values as a validated record. Raises InputError."""
        record = ratings.Module if self.kind == "module" else ratings.Inverter
        return record.parse(self.values)

    def remarks(self) -> list[str]:
        """Returns the notes, after a sentence on any ratings that cannot all be right."""
        item = self.ratings()
        if isinstance(item, ratings.Module):
            return [*item.inconsistencies().values(), *self.notes]
        return list(self.notes)


class _Parameters:
    """A file's `Name=value` lines. Case does not matter, and the first line of a name counts."""

    def __init__(self, text: str) -> None:
        self._values: dict[str, str] = {}
        for line in visible(text).splitlines():
            name, _equals, value = line.partition("=")
            if value.strip():
                self._values.setdefault(name.strip().lower(), on_one_line(value))

    def text(self, name: str) -> str | None:
        return self._values.get(name.lower())

    def number_or_zero(self, name: str) -> float | None:
        """For the few ratings of which 0 is a true value."""
        text = self.text(name)
        if text is None:
            return None
        try:
            # PVsyst never groups thousands, so a comma is a decimal one.
            number = float(parse_number(text.replace(",", ".")))
        except ValueError:
            number = None
        if number is None or abs(number) > _LARGEST_NUMBER:
            reason = _("“{text}” is not a number that can be right.")
            raise InputError.at(name, reason.format(text=text[:30]))
        return round(number, 6)

    def number(self, name: str) -> float | None:
        """PVsyst writes 0 for a rating that it does not know, which gives None."""
        return self.number_or_zero(name) or None

    def numbers(self, *names: str) -> list[float]:
        """Returns those of the ratings that are known."""
        return list(filter(None, map(self.number, names)))

    def required(self, name: str) -> float:
        number = self.number(name)
        if number is None:
            reason = _("is missing. Ask the maker for a complete file, or type the item in.")
            raise InputError.at(name, reason)
        return number


def is_component(content: bytes, name: str) -> bool:
    """Tells whether a file is PVsyst's, by its first lines or by the ending of its name."""
    return _is_text_component(content) or name.lower().endswith((".pan", ".ond"))


def _is_text_component(content: bytes) -> bool:
    opening = content[:_OPENING_BYTES].replace(b"\0", b"")  # UTF-16 has a zero beside each letter.
    return b"pvobject_" in opening.lower()


def read_component(content: bytes) -> Component:
    """Reads a PAN or OND file in the text form of PVsyst 6.40 and later. Raises InputError."""
    text = _text_of(content).replace("\r", "\n")
    opening = _OPENING.search(text)
    if opening is None:
        reason = _(
            "This is not a PVsyst text file. Files from before PVsyst 6.40 are binary: ask the "
            "maker for a current PAN or OND file, save this one again from a newer PVsyst, or "
            "type the item in from its data sheet."
        )
        raise InputError.at("", reason)
    read = {"pvmodule": _module, "pvginverter": _inverter}.get(opening["type"].lower())
    if read is None:
        reason = _(
            "This PVsyst file holds a {kind}. Bring a module's PAN file or a grid inverter's OND "
            "file."
        )
        raise InputError.at("", reason.format(kind=opening["type"][:30]))
    closings = len(_CLOSING.findall(text))
    if not closings:
        reason = _("This PVsyst file is cut short: its last line is missing. Download it again.")
        raise InputError.at("", reason)
    if closings > 1:
        raise InputError.at("", _("This file holds several PVsyst items. Bring one file for each."))
    return read(_Parameters(text))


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
    kind: ComponentKind, file: _Parameters, values: Mapping[str, object], notes: list[str]
) -> Component:
    names = {"make": file.text("Manufacturer"), "model": file.text("Model")}
    if any(name and "\ufffd" in name for name in names.values()):
        notes.append(_("Some letters of the make or model could not be read. Correct them."))
    stated = {name: value for name, value in {**names, **values}.items() if value is not None}
    return Component(kind, stated, tuple(notes))


def _module(file: _Parameters) -> Component:
    _require_standard_conditions(file)
    notes = []
    voc_v = file.required("Voc")
    isc_a = file.required("Isc")
    voc_mv_per_k = file.number("muVocSpec")
    isc_ma_per_k = file.number("muISC")
    if voc_mv_per_k is None:
        notes.append(_("The file has no Voc coefficient. Take it from the data sheet."))
    cells = _cells_in_series(file, voc_v, notes)
    lower_tolerance_pct = file.number_or_zero("PNomTolLow")
    sides_m = file.numbers("Width", "Height")
    max_system_v = _max_system_v(file, notes)
    notes.append(_("A PAN file has no maximum series fuse. Take it from the data sheet."))
    values = {
        "pmax_w": file.required("PNom"),
        "voc_v": voc_v,
        "vmp_v": file.required("Vmp"),
        "isc_a": isc_a,
        "imp_a": file.required("Imp"),
        "cells": cells,
        "pmax_coeff_pct": file.number("muPmpReq"),
        "voc_coeff_pct": voc_mv_per_k and coefficient_pct(voc_mv_per_k / 1000, voc_v),
        "isc_coeff_pct": isc_ma_per_k and coefficient_pct(isc_ma_per_k / 1000, isc_a),
        "tolerance_pct": lower_tolerance_pct and abs(lower_tolerance_pct),
        "max_system_v": max_system_v,
    }
    if len(sides_m) == 2:
        values |= {"width_m": min(sides_m), "length_m": max(sides_m)}
    return _component("module", file, values, notes)


def _require_standard_conditions(file: _Parameters) -> None:
    for name, standard in _STANDARD_TEST_CONDITIONS.items():
        if file.number(name) not in (None, standard):
            reason = _("The ratings are not at standard test conditions (1000 W/m², 25 °C).")
            raise InputError.at(name, reason)


def _cells_in_series(file: _Parameters, voc_v: float, notes: list[str]) -> float | None:
    listed = file.number("NCelS")
    if listed is None:
        return None
    cells = cells_in_series(listed, voc_v)
    if cells != listed:
        notes.append(_("The file counts cut cells. {cells} are in series.").format(cells=cells))
    return cells


def _max_system_v(file: _Parameters, notes: list[str]) -> float | None:
    limits_v = set(file.numbers("VMaxIEC", "VMaxUL"))
    if len(limits_v) > 1:
        notes.append(_("The file's IEC and UL system voltages differ. The lower one is taken."))
    return min(limits_v, default=None)


def _inverter(file: _Parameters) -> Component:
    """The file's powers are in kW, whichever unit `UnitAffEnum` tells PVsyst to show."""
    notes: list[str] = []
    inputs = file.number("NbMPPT") or 1
    max_input_a = _current_per_input_a(file, inputs, notes)
    efficiency_pct = _efficiency_pct(file, notes)
    phases = _PHASES.get((file.text("MonoTri") or "").lower())
    ac_v = _supply_v(file, phases, notes)
    mppt_min_v = file.number("VMppMin")
    mppt_max_v = file.number("VMPPMax")
    if mppt_max_v and mppt_max_v == mppt_min_v:
        note = _(
            "It works at one fixed input voltage, as with optimisers. Follow its maker's rules for "
            "strings."
        )
        notes.append(note)
        mppt_max_v = None
    max_array_kw = file.number("PMaxDC")
    values = {
        "kind": "pv",
        "ac_w": round(file.required("PNomConv") * 1000, 3),
        "efficiency_pct": efficiency_pct,
        "max_dc_v": file.number("VAbsMax"),
        "mppt_min_v": mppt_min_v,
        "mppt_max_v": mppt_max_v,
        "mppt_inputs": int(inputs) if inputs == int(inputs) else inputs,
        "max_input_a": max_input_a,
        "max_array_w": max_array_kw and round(max_array_kw * 1000, 3),
        "ac_v": ac_v,
        "phases": phases,
    }
    return _component("pv_inverter", file, values, notes)


def _current_per_input_a(file: _Parameters, inputs: float, notes: list[str]) -> float | None:
    total_a = file.number("IMaxDC")
    if total_a is None:
        notes.append(_("The file has no input current. Take it from the data sheet."))
        return None
    if inputs > 1:
        note = _(
            "The file's {total:g} A is shared among {inputs:g} MPPT inputs. Check that they are "
            "rated alike."
        )
        notes.append(note.format(total=total_a, inputs=inputs))
    return round(total_a / inputs, 2)


def _efficiency_pct(file: _Parameters, notes: list[str]) -> float | None:
    weighted_pct = file.number("EfficEuro")
    if weighted_pct:
        return weighted_pct
    peak_pct = file.number("EfficMax")
    if peak_pct:
        note = _("The file has only the peak efficiency. The weighted one is a little lower.")
        notes.append(note)
    return peak_pct


def _supply_v(file: _Parameters, phases: int | None, notes: list[str]) -> int | None:
    """The voltage tells only for one phase or three: split-phase 240 V is a 120 V supply."""
    output_v = file.number("VOutConv")
    if output_v is None:
        return None
    supply_v = supply_class_v(output_v) if phases else None
    if supply_v is None:
        note = _(
            "Its output is {volts:g} V. Check that it suits your grid: an empty supply voltage "
            "allows either."
        )
        notes.append(note.format(volts=output_v))
    return supply_v

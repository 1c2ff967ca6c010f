"""Step 4: the equipment, picked automatically unless the installer says otherwise."""

from typing import Any

import numpy as np
from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from peaksun.designs.designer import Evaluation
from peaksun.designs.form_fields import given
from peaksun.engine.design import Slot
from peaksun.engine.schema import Location
from peaksun.engine.selection.bounds.score import cost_of
from peaksun.engine.selection.candidates import is_open, products_of_the_right_kind
from peaksun.engine.selection.copies import catalog_version
from peaksun.engine.selection.product_table import ProductTable
from peaksun.engine.sizing.parts import name_of, parts_of, role_of
from peaksun.engine.sizing.rules import guideline_defaults
from peaksun.tabular.fields import NumberField
from peaksun.wizard.common.pages import edit_step
from peaksun.wizard.common.step_form import StepForm
from peaksun.wizard.sections.assumptions import HELP, LABELS, assumptions_in_use
from peaksun.wizard.sections.existing_equipment import nameplate_fields

KEEP, NAMEPLATE = "keep", "nameplate"
MOST_LISTED = 60
"""In one drop-down. A longer shelf is searched."""
_UNCOUNTED = ("module", "generator")
_AUTOMATIC = {"placeholder": _("Automatic"), "inputmode": "numeric"}


def _count_field(label: StrOrPromise) -> NumberField:
    return NumberField(label, widget=forms.TextInput(_AUTOMATIC))


def _option_value(item: Any) -> str:
    return f"{item.make}|{item.model}"


def _listed(products: ProductTable, words: list[str], picked: Any) -> list[Any]:
    """Cheapest first.

    Of a long shelf: the cheapest that match, or else those that cost about as much as the pick.
    """
    if words:
        products = products.only(
            np.array([all(word in name for word in words) for name in products.names()], dtype=bool)
        )
    costs = products.column(cost_of)
    by_cost = np.argsort(costs, kind="stable")
    start = (
        0 if words or picked is None else int((costs < cost_of(picked)).sum()) - MOST_LISTED // 2
    )
    start = max(0, min(start, len(products) - MOST_LISTED))
    return list(products.only(by_cost[start : start + MOST_LISTED]))


class EquipmentForm(StepForm):
    step = "equipment"
    template = "wizard/equipment.html"
    live_template = "wizard/equipment_picks.html"

    chemistry = forms.ChoiceField(
        label=_("Automatic chemistry"),
        choices={
            "": _("Whichever costs less"),
            "lead-acid": _("Lead-acid"),
            "lithium": _("Lithium"),
        },
        required=False,
    )
    max_dod_pct = NumberField(_("Depth of discharge (%)"), widget=forms.TextInput(_AUTOMATIC))
    system_v = forms.ChoiceField(label=_("System voltage"), required=False)
    round_strings = forms.ChoiceField(
        label=_("Round strings"),
        choices={"": _("Up"), "nearest": _("To the nearest")},
        required=False,
        help_text=_("Rounding down leaves the dullest month a little short."),
    )

    def prepare(self) -> dict[str, Any]:
        design, initial = self.design, self.design.assumptions.model_dump()
        self.offered: dict[Slot, dict[str, Any]] = {}
        self.slot_fields: dict[Slot, list[str]] = {}
        self.nameplates: dict[Slot, dict[str, str]] = {}
        """For existing equipment: the field of each rating."""
        for slot in design.slots:
            item = getattr(design, slot)
            self._add_model(slot)
            initial[slot] = "" if is_open(design, slot) else KEEP
            if slot in design.existing_slots:
                initial |= self._add_nameplate(slot, item)
            if slot not in _UNCOUNTED:
                name = f"{slot}_count"
                self.fields[name] = _count_field(
                    _("Strings in parallel") if slot == "battery" else _("How many")
                )
                initial[name] = getattr(item, "strings" if slot == "battery" else "count", None)
                self.slot_fields[slot].append(name)
        for index, array in enumerate(design.arrays):
            which = (
                ", " + (array.name or _("array {number}").format(number=index + 1))
                if len(design.arrays) > 1
                else ""
            )
            for name, label in (("modules", _("How many")), ("series", _("In series"))):
                self.fields[f"{name}_{index}"] = _count_field(f"{label}{which}")
                initial[f"{name}_{index}"] = getattr(array, name)
                self.slot_fields["module"].append(f"{name}_{index}")
            if "module" in design.existing_slots:
                self.fields[f"modules_{index}"].widget.attrs["placeholder"] = _("Count them")
        if design.has_battery:
            self.slot_fields["battery"] += ["chemistry", "system_v", "max_dod_pct"]
            volts = sorted({12, 24, 48, design.assumptions.system_v or 48})
            self.fields["system_v"].choices = [
                ("", _("Automatic")),
                *((v, f"{v} V") for v in volts),
            ]  # type: ignore[attr-defined]
            initial["max_dod_pct"] = design.battery and design.battery.max_dod_pct
            initial["chemistry"] = (
                design.battery.chemistry if design.battery and is_open(design, "battery") else ""
            )

        self.assumption_names, defaults = assumptions_in_use(design), guideline_defaults(design)
        for name in self.assumption_names:
            attrs = {"placeholder": str(defaults.get(name, _("Not used"))), "inputmode": "decimal"}
            self.fields.setdefault(
                name,
                NumberField(
                    LABELS.get(name, ""),
                    widget=forms.TextInput(attrs),
                    help_text=HELP.get(name, ""),
                ),
            )
        return initial

    def _add_nameplate(self, slot: Slot, item: Any) -> dict[str, Any]:
        fields = nameplate_fields(slot)
        self.nameplates[slot] = {rating: f"{slot}_{rating}" for rating in fields}
        self.fields |= {f"{slot}_{rating}": field for rating, field in fields.items()}
        if not is_open(self.design, slot) and catalog_version(
            self.design, self.designer.stock, slot
        ):
            return {}
        return {slot: NAMEPLATE} | {
            name: getattr(item, rating, None) for rating, name in self.nameplates[slot].items()
        }

    def _add_model(self, slot: Slot) -> None:
        products = products_of_the_right_kind(self.design, self.designer.stock, slot)
        words = str(self.data.get(f"{slot}_search", ""))[:200].casefold().split()
        items = _listed(products, words, getattr(self.saved, slot))
        help_text: StrOrPromise = ""
        if words:
            found = _("Models found: {count}.").format(count=len(items))
            help_text = found if items else _("No model matches. Try fewer words.")
        if len(products) > MOST_LISTED:
            label = _("Search the {count} models").format(count=f"{len(products):,}")
            widget = forms.SearchInput({"placeholder": _("Make or model"), "data-not-an-edit": ""})
            self.fields[f"{slot}_search"] = forms.CharField(
                label=label, required=False, widget=widget
            )
            if len(items) == MOST_LISTED:
                help_text = _("{count} are listed. Search to find others.").format(
                    count=MOST_LISTED
                )
        # What is chosen stays on offer, whatever is searched for next.
        parts = str(self.data.get(slot, ""))[:500].split("|")
        names = (("|".join(parts[:cut]), "|".join(parts[cut:])) for cut in range(1, len(parts)))
        items += [item for name in names if (item := products.named(*name)) and item not in items]
        choices = self._choices(slot, items)
        self.fields[slot] = forms.ChoiceField(
            label=_("Model"), choices=choices, required=False, help_text=help_text
        )
        self.slot_fields[slot] = [slot]

    def edit_in_place(self) -> StepForm | None:
        return self if "search" in self.data else super().edit_in_place()

    def _choices(self, slot: Slot, items: list[Any]) -> list[tuple[str, StrOrPromise]]:
        self.offered[slot] = {_option_value(item): item for item in items}
        choices: list[tuple[str, StrOrPromise]] = [("", _("Automatic: the cheapest that passes"))]
        held = getattr(self.design, slot)
        if slot in self.design.existing_slots:
            choices = [(NAMEPLATE, _("Not in the catalog: give its nameplate"))]
        if not is_open(self.design, slot):
            choices.append((KEEP, name_of(held)))
            items = [item for item in items if item.with_choices_of(held) != held]
        return choices + [(_option_value(item), item.name) for item in items]

    def cards(self) -> list[dict[str, Any]]:
        return [
            {
                "slot": slot,
                "role": role_of(self.design, slot),
                "search": self[f"{slot}_search"] if f"{slot}_search" in self.fields else None,
                "fields": [self[name] for name in names],
                "nameplate": [self[name] for name in self.nameplates.get(slot, {}).values()],
            }
            for slot, names in self.slot_fields.items()
        ]

    def assumption_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.assumption_names]

    @property
    def shows_assumptions(self) -> bool:
        return any(
            field.errors or field.value() not in (None, "") for field in self.assumption_fields()
        )

    def changes(self, typed: dict[str, Any]) -> dict[str, Any]:
        edited = [*self.assumption_names, *(["system_v"] if self.design.has_battery else [])]
        assumptions = {name: None if typed[name] == "" else typed[name] for name in edited}
        arrays = [
            array.as_data() | {name: typed[f"{name}_{index}"] for name in ("modules", "series")}
            for index, array in enumerate(self.design.arrays)
        ]
        items = {str(slot): self._item(slot, typed) for slot in self.design.slots}
        return items | {
            "arrays": arrays,
            "assumptions": self.design.assumptions.as_data() | assumptions,
        }

    def _item(self, slot: Slot, typed: dict[str, Any]) -> dict[str, Any] | None:
        held = getattr(self.design, slot)
        keeps = typed[slot] == KEEP or (not typed[slot] and is_open(self.design, slot))
        item = held if keeps else self.offered[slot].get(typed[slot])
        data = item.as_data() if item else {}
        if typed[slot] == NAMEPLATE:
            data = self._nameplate_data(slot, typed)
        if slot == "battery":
            data |= {"strings": typed["battery_count"], "max_dod_pct": typed["max_dod_pct"]}
            data |= {} if typed[slot] else {"chemistry": typed["chemistry"] or None}
        elif slot not in _UNCOUNTED:
            data["count"] = typed[f"{slot}_count"]
        return {name: value for name, value in data.items() if value is not None} or None

    def _nameplate_data(self, slot: Slot, typed: dict[str, Any]) -> dict[str, Any]:
        """Ratings from a design file that the form does not show are kept, unless the item was the
        catalog's.
        """
        held, fields = getattr(self.design, slot), self.nameplates[slot]
        unseen = held.as_data() if held and self.initial[slot] == NAMEPLATE else {}
        return given(**unseen | {rating: typed[name] for rating, name in fields.items()})

    def field_for(self, location: Location) -> str | None:
        if location[0] == "arrays":
            return f"{location[-1]}_{location[1]}" if len(location) > 2 else "modules_0"
        if (nameplate_field := f"{location[0]}_{location[-1]}") in self.fields:
            return nameplate_field
        return (
            f"{location[0]}_count"
            if location[-1] in ("count", "strings")
            else super().field_for(location)
        )

    def live_context(self, evaluation: Evaluation) -> dict[str, Any]:
        parts = (
            {part.slot: part for part in parts_of(evaluation.sizing)} if evaluation.sizing else {}
        )
        faults = evaluation.problems
        owner = {"array": "module", "system": "battery"}
        picks = [
            {
                "slot": slot,
                "part": parts.get(slot),
                "checks": [c for c in faults if owner.get(c.subject, c.subject) == slot],
            }
            for slot in self.design.slots
        ]
        return {
            "picks": picks,
            "outdated": [] if self.is_bound else self.designer.outdated(evaluation.design),
        }


def view(request: HttpRequest, pk: int) -> HttpResponse:
    return edit_step(request, pk, EquipmentForm)

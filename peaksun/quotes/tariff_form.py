"""Typing a tariff, for the company's list or for one project."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.utils.dates import MONTHS
from django.utils.translation import gettext_lazy as _

from peaksun.designs.form_fields import given
from peaksun.engine.design.tariff import MAX_PERIODS, MAX_TIERS, Tariff
from peaksun.engine.schema import InputError, Problem
from peaksun.tabular.fields import DecimalField, NumberField

from .tariff_words import DAYS

_SPARE_ROWS = 2
_KINDS = {"flat": _("One price"), "tiers": _("Monthly tiers"), "periods": _("By time of use")}
_MOST_ROWS = {"tiers": MAX_TIERS, "periods": MAX_PERIODS}


def _hour_field(label: Any, hours: range) -> forms.Field:
    choices = [("", ""), *((hour, f"{hour:02}:00") for hour in hours)]
    return forms.TypedChoiceField(
        label=label, choices=choices, coerce=int, empty_value=None, required=False
    )


_COLUMNS: dict[str, dict[str, Callable[[], forms.Field]]] = {
    "tiers": {
        "above_kwh": lambda: NumberField(str(_("Above (kWh a month)"))),
        "per_kwh": lambda: DecimalField(str(_("Tier's price, per kWh"))),
    },
    "periods": {
        "days": lambda: forms.ChoiceField(label=_("Days"), choices=DAYS, required=False),
        "from_hour": lambda: _hour_field(_("From"), range(24)),
        "until_hour": lambda: _hour_field(_("Until"), range(25)),
        "per_kwh": lambda: DecimalField(str(_("Price then, per kWh"))),
    },
}


class TariffForm(forms.Form):
    """It only reads text: the Tariff record decides what is valid."""

    prefix = "tariff"

    def __init__(self, data: Any, *, saved: Tariff | None, currency: str) -> None:
        super().__init__(
            data, initial=_initial(saved) if saved else {"kind": "flat"}, label_suffix=""
        )
        self.currency = currency
        self.fields |= {
            "kind": forms.ChoiceField(
                label=_("How energy is charged"),
                choices=_KINDS,
                widget=forms.RadioSelect,
                required=False,
            ),
            "per_kwh": DecimalField(str(_("Price, per kWh"))),
            "demand_per_kw": DecimalField(
                str(_("Demand charge, per kW")),
                help_text=_("Charged each month on its highest hour."),
            ),
            "fixed_per_month": DecimalField(str(_("Fixed charge, per month"))),
            "net_metering": forms.BooleanField(
                label=_(
                    "Net metering: exports offset imports, and credit rolls over to the next month"
                ),
                required=False,
            ),
            "export_per_kwh": DecimalField(
                str(_("Export rate, per kWh")),
                help_text=_(
                    "The feed-in rate. With net metering, what leftover credit earns. Empty: "
                    "nothing."
                ),
            ),
            "settlement_month": forms.TypedChoiceField(
                label=_("Credit is settled at the end of"),
                choices=MONTHS,
                coerce=int,
                initial=12,
                required=False,
            ),
        }
        for table, columns in _COLUMNS.items():
            for row in range(_MOST_ROWS[table]):
                self.fields |= {f"{table}_{row}_{name}": make() for name, make in columns.items()}

    def _filled_rows(self, table: str) -> list[int]:
        names = [name for name in _COLUMNS[table] if name != "days"]
        rows = range(_MOST_ROWS[table])
        return [
            row
            for row in rows
            if any(self[f"{table}_{row}_{name}"].value() not in (None, "") for name in names)
        ]

    def rows(self) -> dict[str, list[list[forms.BoundField]]]:
        """Each table's filled rows, and some to spare."""
        shown = {}
        for table, columns in _COLUMNS.items():
            count = min(
                max(self._filled_rows(table), default=0) + 1 + _SPARE_ROWS, _MOST_ROWS[table]
            )
            shown[table] = [
                [self[f"{table}_{row}_{name}"] for name in columns] for row in range(count)
            ]
        return shown

    def tariff(self, name: str = "") -> Tariff | None:
        """None when a field is marked with what to mend."""
        self.is_valid()
        typed = {field: self.cleaned_data.get(field) for field in self.fields}
        data = given(
            name=name,
            currency=self.currency,
            **{f: typed[f] for f in typed if f in Tariff.model_fields},
        )
        if not typed["net_metering"] or typed["settlement_month"] == 12:
            data.pop("settlement_month", None)
        kind = str(typed["kind"])
        for field in [
            field for field in self.errors if field.partition("_")[0] in _COLUMNS.keys() - {kind}
        ]:
            del self.errors[field]  # The other kind's rows are out of sight.
        if kind in _COLUMNS:
            rows = self._filled_rows(kind)
            data[kind] = [
                given(**{name: typed[f"{kind}_{row}_{name}"] for name in _COLUMNS[kind]})
                for row in rows
            ]
            if not rows:
                self.add_error("kind", _("Fill in at least one row below, or choose one price."))
        try:
            tariff = Tariff.parse(data)
        except InputError as error:
            for problem in error.problems:
                self._mark(problem)
            return None
        return None if self.errors else tariff

    def _mark(self, problem: Problem) -> None:
        match problem.location:
            case (str(table), int(index), name):
                field = f"{table}_{self._filled_rows(table)[index]}_{name}"
            case (str(name),) if name in self.fields:
                field = name
            case _:
                field = "kind"
        if field not in self.errors:
            self.add_error(field, problem.sentence)


def _initial(tariff: Tariff) -> dict[str, Any]:
    initial = tariff.model_dump(exclude_none=True)
    for table in _COLUMNS:
        for index, row in enumerate(initial[table]):
            initial |= {f"{table}_{index}_{name}": value for name, value in row.items()}
    return initial | {"kind": next((table for table in _COLUMNS if initial[table]), "flat")}

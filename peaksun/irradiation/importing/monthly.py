"""Twelve monthly values from anywhere: which run of them is the horizontal irradiation, and in what
unit.
"""

import re
import unicodedata
from dataclasses import dataclass, field

import numpy as np

from peaksun.engine.language import gettext as _
from peaksun.engine.language import gettext_noop
from peaksun.engine.quantities.months import DAYS_IN_MONTH, MONTH_NAMES, Months
from peaksun.engine.quantities.series import Floats
from peaksun.engine.schema import InputError
from peaksun.engine.sun.coordinates import parse_coordinate
from peaksun.tabular.amounts import amount_in
from peaksun.tabular.cells import Worksheet
from peaksun.tabular.problems import Choices, OpenQuestionError, Question, quoted

from . import monthly_means
from .climate import Climate, Place, checked_place
from .hours import Wholes
from .monthly_layouts import Run, cells_of, runs_in

UNIT, SERIES = "irradiation_unit", "irradiation_series"

# Each with its size in kWh/m².
_UNITS = {
    "kwh-day": (1, gettext_noop("kWh/m² a day (peak sun hours)")),
    "mj-day": (1 / 3.6, gettext_noop("MJ/m² a day")),
    "wh-day": (0.001, gettext_noop("Wh/m² a day")),
    "kwh-month": (1, gettext_noop("kWh/m² in the whole month")),
    "mj-month": (1 / 3.6, gettext_noop("MJ/m² in the whole month")),
    "wh-month": (0.001, gettext_noop("Wh/m² in the whole month")),
    "w-mean": (0.024, gettext_noop("W/m², averaged over day and night")),
}
_MOST_PSH = 12
_MOST_CELLS = 20_000
_STATED_UNIT = re.compile(
    r"(?<![a-z])(kwh|wh|mj|w)r? ?(?:/|per|[ .·]) ?(?:(?:day|d|month) ?/ ?)?\(?(?:m\^?-?2|sq)"
)
_SUN = re.compile(
    r"(?<![a-z])(ghi|psh)(?![a-z])|irradia|insolation|radiaci|radiation|peak.?sun|sun.?hours|rayonnement|h\(h\)|allsky"
    rf"|{_STATED_UNIT.pattern}"
)
_LEVEL = re.compile(r"(?<![a-z])ghi|horizontal|h\(h\)|(?<![\d.])0 ?(°|deg)|tilt:? ?0(?![\d.])")
_OTHER_SUN = re.compile(
    r"(?<![a-z])(dni|dif|dhi|gti|poa)(?![a-z])|direct|beam|diffus|pvout|kwp|clear|clrsky|extraterr|sunshine|h\(i"
)
_TILTED = re.compile(r"tilt|inclin|plane of|optim|[1-9]\d? ?(°|deg)(?! ?[cfnsew\d])")
_ELECTRICITY = re.compile(
    r"wh|watt|usage|bill|consum|unit|energy|export|import|load|cost|price|amount"
)
_TEMPERATURE = re.compile(r"temp|t2m|°[cf]\b")
_OTHER = re.compile(r"rain|precip|wind|humid|cloud|\b(days|year|lat|lon|min|max|minimum|maximum)\b")


@dataclass
class MonthlyValues:
    runs: list[Run]
    words: str
    """Every cell, for a title that gives the quantity, the unit or the place."""
    spills: bool = False
    choices: Choices = field(default_factory=Choices)
    answered: list[Question] = field(default_factory=list)

    @classmethod
    def find(cls, sheets: list[Worksheet], text: str, choices: Choices) -> "MonthlyValues":
        found = cls([], "", choices=choices)
        for sheet in sheets[:20]:
            if sum(map(len, sheet.rows)) > _MOST_CELLS or len(text) > 20 * _MOST_CELLS:
                continue
            rows, in_columns = cells_of(sheet, text)
            runs = runs_in(rows, in_columns=in_columns) if any(rows) else []
            found.runs += runs
            found.words += "".join(" ".join(row)[:400] + "\n" for row in rows)
            if sheet.delimiter == "," and in_columns and len(runs) > 1:
                found.spills = bool(runs[0].label) and not runs[-1].label
        return found

    @property
    def is_surely_weather(self) -> bool:
        """Bills and load sheets can have twelve months too."""
        if any(_SUN.search(_plain(run.label)) or "° tilt" in run.label for run in self.runs):
            return True
        if len(self.runs) != 1 or len(self.runs[0].cells) not in range(11, 14):
            return False
        [run] = self.runs
        if _SUN.search(_plain(self.words)):
            return True
        is_bare = not _ELECTRICITY.search(_plain(self.words))
        return is_bare and not any(
            abs(_small_reading(cell)) >= _MOST_PSH for cell in run.cells[:12]
        )

    def climate(self) -> Climate:
        if self.spills:
            reason = _(
                "has more cells than headings. If its commas are decimal marks, part the columns "
                "with tabs or ;"
            )
            raise InputError.at("", reason)
        notes: list[str] = []
        run = self._horizontal_run()
        month_index, cells = _months_of(run, notes)
        unit = self._unit(run, cells, notes)
        values = np.array([_reading(cell, unit) for cell in cells]) * _UNITS[unit][0]
        psh = values / np.take(DAYS_IN_MONTH, month_index) if unit.endswith("month") else values
        return Climate(
            _("Monthly values entered by the installer"),
            monthly_means.irradiation_means(month_index, psh),
            place=_place_in(self.words),
            day_temp_c=self._day_temp_c(notes),
            notes=tuple(notes),
            questions=tuple(self.answered),
        )

    def _horizontal_run(self) -> Run:
        if not self.runs:
            raise InputError.at(
                "", _("holds no weather that Peaksun knows. {bring}").format(bring=what_to_bring())
            )
        # A lone run is described by the title too, unless its own label is clear.
        is_titled = len(self.runs) == 1 and not _LEVEL.search(_plain(self.runs[0].label))
        labelled = [(run, _plain(self.words if is_titled else run.label)) for run in self.runs]
        other_sun = [run for run, label in labelled if _is_other_sun(label)]
        left = [(run, label) for run, label in labelled if not _is_other_sun(label)]
        left = [
            (run, label)
            for run, label in left
            if _SUN.search(label) or not _is_other_weather(run.label)
        ]
        runs = [run for run, label in left if _LEVEL.search(label)]
        runs = runs or [run for run, label in left if _SUN.search(label)]
        runs = runs or ([] if other_sun else [run for run, _label in left])
        if not runs:
            if other_sun and re.search(r"global horizontal.*\d", _plain(self.words)):
                reason = _(
                    "has the year's horizontal irradiation but no monthly values of it. {bring}"
                )
            else:
                reason = _(
                    "has no monthly irradiation on the horizontal, only other quantities or "
                    "planes. {bring}"
                )
            raise InputError.at("", reason.format(bring=what_to_bring()))
        if len(runs) == 1:
            return runs[0]
        options = tuple(
            (
                str(number),
                f"{quoted(run.label)}: {'; '.join(map(quoted, run.cells[:3]))}…".lstrip(": "),
            )
            for number, run in enumerate(runs[:30], 1)
        )
        return runs[
            int(
                self._ask(
                    Question(SERIES, _("Which is the irradiation on the horizontal?"), options)
                )
            )
            - 1
        ]

    def _unit(self, run: Run, cells: list[str], notes: list[str]) -> str:
        largest = max(map(_small_reading, cells))
        texts = (" ".join(cells), run.label, self.words)
        if unit := next(filter(None, (_stated_unit(_plain(text), cells) for text in texts)), None):
            if unit != "kwh-day":
                notes.append(_("The values are read as {unit}.").format(unit=_(_UNITS[unit][1])))
            return unit
        if largest < _MOST_PSH:
            return "kwh-day"
        days = {unit: 30 if unit.endswith("month") else 1 for unit in _UNITS}
        possible = [
            unit
            for unit, (size, _name) in _UNITS.items()
            if 1.5 < largest * size / days[unit] < _MOST_PSH
        ]
        if not possible:
            raise InputError.at(
                "", _("has values up to {value:g}, which is no irradiation").format(value=largest)
            )
        options = tuple((unit, _(_UNITS[unit][1])) for unit in possible)
        text = _(
            "The values reach {value:g}, too much for kWh/m² a day. What is their unit?"
        ).format(value=largest)
        return self._ask(Question(UNIT, text, options))

    def _ask(self, question: Question) -> str:
        if (answer := self.choices.answered(question).answer) is None:
            raise OpenQuestionError(question)
        self.answered.append(self.choices.answered(question))
        return answer

    def _day_temp_c(self, notes: list[str]) -> Months | None:
        labelled = ((run, _plain(run.label)) for run in self.runs)
        runs = [
            (run, label)
            for run, label in labelled
            if _TEMPERATURE.search(label) and not _OTHER.search(label)
        ]
        if len(runs) != 1:
            return None
        [(run, label)] = runs
        try:
            month_index, cells = _months_of(run, [])
        except InputError:
            notes.append(_("The temperatures have too many gaps to be used."))
            return None
        values: Floats = np.array(list(map(_small_reading, cells)))
        is_fahrenheit = re.search(r"°f|\(f\)|fahrenheit", label + _plain(cells[0]))
        if "day" not in label:
            notes.append(monthly_means.whole_day_note())
        return monthly_means.temperature_means(
            month_index, (values - 32) * 5 / 9 if is_fahrenheit else values
        )


def what_to_bring() -> str:
    return _(
        "Bring a NASA POWER or PVGIS download (CSV or JSON), an EPW or TMY3 file, "
        "or twelve monthly values of global horizontal irradiation (GHI)."
    )


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).casefold().replace("−", "-")
    return re.sub(r"(?<![a-z])k[ _]?w[ _.·-]?h", "kwh", text)


def _is_other_sun(label: str) -> bool:
    return bool(_OTHER_SUN.search(label) or (_TILTED.search(label) and not _LEVEL.search(label)))


def _is_other_weather(label: str) -> bool:
    return bool(_OTHER.search(_plain(label)) or _TEMPERATURE.search(_plain(label)))


def _readings(cell: str) -> list[float]:
    amount = amount_in(cell)
    return (
        [float(value) for value in (amount.with_point, amount.with_comma) if value is not None]
        if amount
        else []
    )


def _small_reading(cell: str) -> float:
    return min(_readings(cell), key=abs, default=np.nan)


def _reading(cell: str, unit: str) -> float:
    """`5,120` has two readings, a thousand times apart, and the unit makes one of them impossible."""
    return max(_readings(cell), key=abs) if unit.startswith("wh") else _small_reading(cell)


def _stated_unit(text: str, cells: list[str]) -> str | None:
    if not (found := _STATED_UNIT.search(text)):
        return None
    if found[1] == "w":
        return "w-mean"
    # A month's total is thirty times a day's, so the size tells where the text does not.
    is_daily = (
        max(_reading(cell, found[1]) for cell in cells) * _UNITS[f"{found[1]}-day"][0] < _MOST_PSH
    )
    is_daily |= bool(
        re.search(r"(/|per |a |\.) ?(day|d|j|jour)\b", text[found.start() : found.end() + 12])
    )
    return f"{found[1]}-{'day' if is_daily else 'month'}"


def _months_of(run: Run, notes: list[str]) -> tuple[Wholes, list[str]]:
    cells, month_indexes = run.cells, run.month_indexes
    if month_indexes is None:
        if len(cells) == 13 and _ends_with_the_year(list(map(_small_reading, cells))):
            cells = cells[:12]
            notes.append(_("The thirteenth value is the year's, and is left out."))
        if len(cells) != 12:
            reason = _("needs twelve monthly values, January first, but has {count}").format(
                count=len(cells)
            )
            raise InputError.at("", reason)
        month_indexes = list(range(12))
    for index, cell in zip(month_indexes, cells, strict=True):
        if not _readings(cell):
            reason = (
                _("has no number for {month}, but “{text}”")
                if cell
                else _("has no value for {month}")
            )
            raise InputError.at("", reason.format(month=_(MONTH_NAMES[index]), text=quoted(cell)))
    if len(month_indexes) > len(set(month_indexes)):
        notes.append(_("Months that appear more than once are averaged."))
    return np.array(month_indexes), cells


def _ends_with_the_year(values: list[float]) -> bool:
    *months, last = values
    total = sum(months)
    return any(
        abs(last - year) <= 0.015 * abs(year) for year in (total, total / 12, total * 365 / 12)
    )


def _place_in(words: str) -> Place | None:
    found = [
        re.search(
            rf"\b{name}\b(?: \([^)\n]*\))?[ :=]*([-−+]?\d[\d.,°'′\"″]*(?: ?[{sides}]\b)?)",
            words,
            re.IGNORECASE,
        )
        for name, sides in (("lat(?:itude)?", "NS"), ("lon(?:g|gitude)?", "EW"))
    ]
    if not (found[0] and found[1]):
        return None
    try:
        return checked_place(
            parse_coordinate(found[0][1].rstrip(","), "NS"), parse_coordinate(found[1][1], "EW")
        )
    except ValueError:
        return None

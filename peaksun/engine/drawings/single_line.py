"""What a design's single-line diagram holds, for each coupling and generator wiring."""

from peaksun.engine.design import Load, Slot
from peaksun.engine.design.labels import array_size, compass, energy, power
from peaksun.engine.language import gettext as _
from peaksun.engine.sizing import Sizing
from peaksun.engine.sizing.loads.assessment import peak_va
from peaksun.engine.sizing.parts import inverter_rating, name_of, role_of
from peaksun.engine.working import show

from .schematic import DiagramColumn, DiagramRow, Node, Symbol, draw
from .svg import Markup

_ARRAYS_NAMED = 4


def single_line(sizing: Sizing) -> Markup:
    return draw(_Diagram(sizing).tiers())


class _Diagram:
    def __init__(self, sizing: Sizing) -> None:
        self.sizing, self.design, self.figures = sizing, sizing.design, sizing.sheet.figures
        self.ac_loads, self.dc_loads = (
            [x for x in self.design.loads if x.supply == s and x.count] for s in ("ac", "dc")
        )

    def tiers(self) -> list[DiagramRow]:
        design = self.design
        if not design.has_battery:
            return [
                DiagramRow(
                    [DiagramColumn(0, self._pv_ac()), DiagramColumn(1, self._grid())],
                    _("Main switchboard"),
                ),
                self._load_tier(),
            ]
        battery = [self._battery(), *self._protected("battery", "fuse")]
        bus = _("d.c. bus, {system_v} V").format(system_v=self.sizing.generation.system_v)
        if design.has_controller:
            charger = [
                *self._array(),
                self._item("controller"),
                *self._protected("controller", "breaker"),
            ]
            dc_tier = DiagramRow([DiagramColumn(0, charger), DiagramColumn(1, battery)], bus)
        else:
            dc_tier = DiagramRow([DiagramColumn(1, battery)], bus)
        dc_side = [DiagramColumn(0, self._dc_loads(), True, False)] if self.dc_loads else []
        if not design.needs_battery_inverter:
            return [dc_tier, *(self._split_dc_loads() if design.backup else [DiagramRow(dc_side)])]
        return [dc_tier, *self._inverter_tiers(dc_side), *self._distribution()]

    def _inverter_tiers(self, dc_side: list[DiagramColumn]) -> list[DiagramRow]:
        design, feed = self.design, self._protected("inverter", "breaker")
        is_hybrid, slot = design.battery_coupling == "hybrid", design.battery_side_slot
        inputs = [DiagramColumn(1, feed, True)]
        # The array and the d.c. loads share the first column, one above the other.
        tiers = (
            [DiagramRow([*dc_side, DiagramColumn(1, (), True)])]
            if dc_side and not design.has_controller
            else []
        )
        inputs += (
            [DiagramColumn(0, self._array())]
            if is_hybrid
            else dc_side
            if design.has_controller
            else []
        )
        if design.system != "off-grid":
            inputs.append(
                DiagramColumn(
                    2,
                    [
                        *self._grid(),
                        Node("box", _("Main switchboard"), (_("With the other loads"),)),
                        Node("breaker", _("a.c. input breaker")),
                    ],
                )
            )
        tiers.append(DiagramRow(inputs, self._item(slot, self._inverter_notes())))
        outputs = [DiagramColumn(1, self._protected(f"{slot}_ac", "breaker"), True)]
        outputs += [DiagramColumn(0, self._pv_ac())] if design.battery_coupling == "ac" else []
        if design.backup == "generator-all":
            if len(outputs) > 1:  # The PV inverter must never meet the generator.
                tiers, outputs = (
                    [*tiers, DiagramRow(outputs, _("a.c. bus"))],
                    [DiagramColumn(1, (), True)],
                )
            return [
                *tiers,
                DiagramRow(
                    [*outputs, DiagramColumn(2, self._generator())], self._transfer_switch()
                ),
            ]
        return [
            *tiers,
            DiagramRow(
                outputs,
                _("a.c. switchboard") if design.system == "off-grid" else _("Backed-up board"),
            ),
        ]

    def _distribution(self) -> list[DiagramRow]:
        if self.design.backup not in ("generator-critical", "load-shedding"):
            return [self._load_tier(1)]
        critical, others = (
            [x for x in self.ac_loads if x.critical == wanted] for wanted in (True, False)
        )
        shed = [self._contactor()] if self.design.backup == "load-shedding" and others else []
        aside = DiagramColumn(0, [*shed, _loads(_("Other a.c. loads"), others)], True, False)
        if self.design.backup == "load-shedding":
            return [
                DiagramRow(
                    [
                        aside,
                        DiagramColumn(1, [_loads(_("Critical a.c. loads"), critical)], True, False),
                    ]
                )
            ]
        sources = DiagramRow(
            [aside, DiagramColumn(1, (), True), DiagramColumn(2, self._generator())],
            self._transfer_switch(),
        )
        return [
            sources,
            DiagramRow(
                [DiagramColumn(1, [_loads(_("Critical a.c. loads"), critical)], True, False)]
            ),
        ]

    def _load_tier(self, position: int = 0) -> DiagramRow:
        return DiagramRow(
            [DiagramColumn(position, [_loads(_("a.c. loads"), self.ac_loads)], True, False)]
        )

    def _item(self, slot: Slot, notes: tuple[str, ...] = ()) -> Node:
        role, count = role_of(self.design, slot), self.sizing.quantity(slot)
        if not count:
            return Node("box", role, (_("Not chosen"),))
        item = getattr(self.design, slot)
        if slot == "controller":
            notes = (
                _("{rated_a} A, PV to {max_pv_v} V").format(
                    rated_a=show(item.rated_a), max_pv_v=show(item.max_pv_v)
                )
                if item.max_pv_v
                else f"{show(item.rated_a)} A",
            )
        elif slot.endswith("inverter"):
            total = _("{rating} in all, three-phase") if item.phases == 3 else _("{rating} in all")
            notes = (total.format(rating=inverter_rating(item, count)), *notes)
        on_charger_feed = self.design.has_generator and slot in (
            "generator",
            self.design.battery_side_slot,
        )
        return Node("box", role, (f"{count} × {name_of(item)}", *notes), on_charger_feed)

    def _inverter_notes(self) -> tuple[str, ...]:
        if charge := self.figures.get("generator.charge_a"):
            return (_("Charges from the generator at {current}").format(current=charge.text),)
        return (_("Disconnects from the grid in a cut"),) * (self.design.system != "off-grid")

    def _array(self) -> list[Node]:
        sizing, arrangement = self.sizing, self.sizing.generation.arrangement
        details = []
        if arrangement and (array_wp := sizing.generation.array_wp):
            details.append(f"{arrangement.modules} × {name_of(self.design.module)}")
            wiring, cold_v = arrangement.wiring, sizing.generation.limits.module.cold_voc_v
            details.append(f"{array_size(array_wp)}" + (f", {wiring.describe()}" if wiring else ""))
            details += (
                [_("Up to {volts} V open-circuit").format(volts=f"{wiring.longest * cold_v:.0f}")]
                if wiring and cold_v
                else []
            )
            if 1 < len(arrangement.counts) <= _ARRAYS_NAMED:
                planes = zip(arrangement.counts, sizing.basis.sun.planes, strict=True)
                shares = ", ".join(f"{count} {compass(plane.azimuth)}" for count, plane in planes)
                details.append(_("Own inputs: {shares}").format(shares=shares))
        run, isolator = (
            sizing.protection.runs.get("string"),
            sizing.protection.switches.get("isolator"),
        )
        return [
            Node(
                "box",
                _("Existing array") if self.design.retrofit else _("PV array"),
                tuple(details),
            ),
            *(
                [
                    Node(
                        "fuse",
                        _("String fuses, {rating_a} A").format(rating_a=show(run.device.rating_a)),
                    )
                ]
                if run and run.device
                else []
            ),
            *self._cable("string"),
            Node(
                "isolator",
                _("Array isolator, {rating_a} A").format(rating_a=show(isolator.rating_a))
                if isolator
                else _("Array isolator"),
            ),
        ]

    def _pv_ac(self) -> list[Node]:
        return [
            *self._array(),
            self._item("pv_inverter"),
            *self._protected("pv_inverter_ac", "breaker"),
        ]

    def _battery(self) -> Node:
        bank = self.sizing.bank
        return self._item(
            "battery",
            (
                _("{strings} × {series} in series, {energy}").format(
                    strings=bank.strings, series=bank.series, energy=energy(bank.rated_wh)
                ),
            )
            if bank
            else (),
        )

    def _generator(self) -> list[Node]:
        return [self._item("generator"), *self._protected("generator_ac", "breaker")]

    def _grid(self) -> list[Node]:
        supply = self.design.supply
        ratings = (
            supply.voltage_v and f"{supply.voltage_v} V",
            supply.frequency_hz and f"{supply.frequency_hz} Hz",
        )
        phases = {1: _("single-phase"), 3: _("three-phase"), None: ""}[supply.phases]
        details = ", ".join(str(each) for each in (*ratings, phases) if each)
        meter = _("Meter, zero export") if self.design.stores_surplus else _("Meter")
        return [
            Node("box", _("Grid"), (details,)),
            Node("meter", meter),
            Node("breaker", _("Main switch")),
        ]

    def _dc_loads(self) -> list[Node]:
        loads = _loads(_("d.c. loads"), self.dc_loads, "W")
        if self.design.backup == "load-shedding" and not all(
            load.critical for load in self.dc_loads
        ):
            others = _("Those not critical are behind a contactor") + self._switch_rating(
                "contactor"
            )
            loads = Node("box", loads.title, (*loads.details, others))
        return [*self._protected("dc_loads", "fuse"), loads]

    def _split_dc_loads(self) -> list[DiagramRow]:
        critical, others = (
            [x for x in self.dc_loads if x.critical == wanted] for wanted in (True, False)
        )
        shed = DiagramColumn(
            0,
            [*[self._contactor()] * bool(others), _loads(_("Other d.c. loads"), others, "W")],
            True,
            False,
        )
        kept = DiagramColumn(1, [_loads(_("Critical d.c. loads"), critical, "W")], True, False)
        return [
            DiagramRow(
                [DiagramColumn(0, self._protected("dc_loads", "fuse"), True)], _("d.c. board")
            ),
            DiagramRow([shed, kept]),
        ]

    def _switch_rating(self, kind: str) -> str:
        part = self.sizing.protection.switches.get(kind)
        return f", {show(part.rating_a)} A" if part else ""

    def _transfer_switch(self) -> Node:
        return Node(
            "box",
            _("Transfer switch") + self._switch_rating("transfer-switch"),
            (_("Automatic; never joins its sources"),),
        )

    def _contactor(self) -> Node:
        opens = _("Sheds other loads at {charge}").format(
            charge=self.figures["shedding.threshold_pct"].text
        )
        return Node("contactor", _("Contactor") + self._switch_rating("contactor"), (opens,))

    def _protected(self, key: str, symbol: Symbol) -> list[Node]:
        run = self.sizing.protection.runs.get(key)
        rating = (
            f", {run.circuit.count} × {show(run.device.rating_a)} A" if run and run.device else ""
        )
        return [
            Node(
                symbol,
                (_("Fuse") if symbol == "fuse" else _("Breaker")) + rating.replace(", 1 × ", ", "),
            ),
            *self._cable(key),
        ]

    def _cable(self, key: str) -> list[Node]:
        run = self.sizing.protection.runs.get(key)
        if not (run and run.conductor):
            return []
        return [
            Node(
                "cable",
                _("{size}, {drop_pct}% drop").format(
                    size=run.conductor.size, drop_pct=f"{run.conductor.drop_pct:.1f}"
                ),
            )
        ]


def _loads(title: str, loads: list[Load], unit: str = "VA") -> Node:
    return Node(
        "box",
        title,
        (_("Up to {power}").format(power=power(peak_va(loads), unit)),) if loads else (),
    )

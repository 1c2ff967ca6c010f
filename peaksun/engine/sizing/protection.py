"""Cables, protection and switchgear, sized from the table of parts.

The guidelines ask for these but give only the voltage drops. The other rules follow IEC 62548 or
NEC 690.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from peaksun.engine.design import Cables, Design
from peaksun.engine.equipment.ratings import Generator, Inverter
from peaksun.engine.guidelines.sources import GRID, PAHO
from peaksun.engine.language import gettext as _
from peaksun.engine.wiring.conductors import WARM_RESISTANCE, Conductor, PartTable
from peaksun.engine.wiring.parts import PartKind, WiringPart
from peaksun.engine.working import CalculationSheet, count_of, fill, is_within, round_down, round_up

from .array.stringing import StringLayout
from .basis import DesignBasis
from .battery.bank import BatteryBank
from .circuits import (
    CONTINUOUS,
    Circuit,
    ac_circuits,
    battery_circuits,
    line_current_a,
    phases_of,
    string_circuit,
    supply_v,
)
from .generation import Generation
from .loads.assessment import peak_va

IEC_FUSE_PER_ISC = (1.5, 2.4)
_CODE_SOURCES = {"iec": "IEC 62548", "nec": "NEC 690"}


@dataclass(frozen=True)
class Run:
    circuit: Circuit
    conductor: Conductor | None
    device: WiringPart | None


@dataclass
class Protection:
    runs: dict[str, Run] = field(default_factory=dict)
    switches: dict[str, WiringPart] = field(default_factory=dict)
    """The array isolator, the transfer switch and the contactor, by kind."""
    quantities: Counter[str] = field(default_factory=Counter)
    """Of each part, by name: pieces, or metres of conductor."""

    def drop(self, key: str) -> float | None:
        run = self.runs.get(key)
        return run.conductor.drop_pct / 100 if run and run.conductor else None


class _Designer:
    def __init__(
        self, sheet: CalculationSheet, design: Design, parts: Sequence[WiringPart]
    ) -> None:
        self.sheet, self.design, self.found = sheet, design, Protection()
        self.code = design.cables.code if design.cables else "iec"
        self.table, self.source = PartTable(parts, self.code), _CODE_SOURCES[self.code]

    def device(
        self,
        key: str,
        label: str,
        kind: PartKind,
        least_a: float,
        count: int,
        *,
        formula: str,
        values: str,
        source: str = "",
    ) -> WiringPart | None:
        part = self.table.device(kind, least_a)
        if part is None:
            message = fill(
                _(
                    "{device} needs a rating of {least_a} A or more, which the table of cables and "
                    "protection lacks. Ask an admin to add one."
                ),
                device=label,
                least_a=least_a,
            )
            self.sheet.report("cables", "no-wiring-part", "error", message)
            return None
        self.found.quantities[part.name] += count
        self.sheet.record(
            f"cables.{key}_a",
            label,
            part.rating_a,
            "A",
            formula=_("{formula}, up to the next rating").format(formula=formula),
            values=fill(
                _("{values} = {least_a}; {count} of them"),
                values=values,
                least_a=least_a,
                count=count,
            ),
            source=source or self.source,
        )
        return part

    def run(self, circuit: Circuit, device: WiringPart | None = None) -> None:
        if circuit.device:
            device = self.device(
                f"{circuit.key}_{circuit.device}",
                (
                    _("{circuit}: fuse").format(circuit=circuit.name)
                    if circuit.device == "fuse"
                    else _("{circuit}: breaker").format(circuit=circuit.name)
                ),
                circuit.device,
                circuit.least_a,
                circuit.count,
                formula=f"1.25 × ({circuit.current_formula})",
                values=fill("1.25 × {}", circuit.current_a),
            )
        carry_a = max(circuit.least_a, device.rating_a if device else 0)
        conductor = self.table.conductor(
            carry_a=carry_a,
            current_a=circuit.current_a,
            loop_m=circuit.loop_m,
            volts=circuit.volts,
            most_drop_pct=circuit.most_drop_pct,
            most_ohm_km=circuit.most_ohm_km,
            phases=circuit.phases,
        )
        self.found.runs[circuit.key] = Run(circuit, conductor, device)
        if conductor is None:
            message = fill(
                _(
                    "{circuit}: no conductor carries {carry_a} A over {run_m} m within a "
                    "{most_drop_pct}% drop. Shorten the run, raise the voltage, or ask an admin to "
                    "add a larger conductor."
                ),
                circuit=circuit.name,
                carry_a=carry_a,
                run_m=circuit.run_m,
                most_drop_pct=circuit.most_drop_pct,
            )
            self.sheet.report("cables", "no-conductor", "error", message)
            return
        self.found.quantities[conductor.part.name] += round_up(
            circuit.count * circuit.wires * conductor.runs * circuit.run_m
        )
        self._record_conductor(circuit, conductor, carry_a)

    def _record_conductor(self, circuit: Circuit, conductor: Conductor, carry_a: float) -> None:
        part = conductor.part
        self.sheet.record(
            f"cables.{circuit.key}_size",
            _("{circuit}: conductor").format(circuit=circuit.name),
            conductor.size,
            "",
            formula=_(
                "the smallest that carries the design current and its protection's rating, within "
                "the drop"
            ),
            values=fill(
                _("{carry_a} A needed, {rating_a} A carried; at most {most_drop_pct}% drop"),
                carry_a=carry_a,
                rating_a=conductor.rating_a,
                most_drop_pct=circuit.most_drop_pct,
            ),
            source=part.basis or self.source,
        )
        self.sheet.record(
            f"cables.{circuit.key}_drop_pct",
            _("{circuit}: voltage drop").format(circuit=circuit.name),
            conductor.drop_pct,
            "%",
            formula=_("current × resistance × 1.2 for warmth × conductor length ÷ voltage"),
            values=fill(
                "{} A × {} Ω/km × {} × {} m ÷ {} V",
                circuit.current_a,
                (part.ohm_per_km or 0) / conductor.runs,
                WARM_RESISTANCE,
                circuit.loop_m,
                circuit.volts,
            ),
            source=f"{GRID}, Energy yield",
        )

    def array(self, cables: Cables, basis: DesignBasis, generation: Generation) -> None:
        circuit = string_circuit(self.design, cables, basis, generation)
        module, wiring = (
            self.design.module,
            generation.arrangement and generation.arrangement.wiring,
        )
        if not (circuit and module and module.isc_a and wiring):
            self.sheet.not_checked(
                "cables",
                "string-cable",
                _("the array's cables"),
                _("the module's currents or its stringing"),
            )
            return
        fused, bare = self._divide_by_fusing(module.isc_a, module.max_series_fuse_a, wiring)
        fuse = (
            self._string_fuse(module.isc_a, module.max_series_fuse_a, sum(fused)) if fused else None
        )
        # Without fuses, a fault in one string is fed by all the others on its input.
        fed_back_a = (
            (max(bare if fuse else fused + bare, default=1) - 1) * module.isc_a * CONTINUOUS
        )
        self.run(replace(circuit, least_a=max(circuit.least_a, fed_back_a)), fuse)
        volts = wiring.longest * (generation.limits.module.cautious_voc_v or 0)
        isolator = self.device(
            "isolator",
            (
                fill(_("Array isolators, for {volts} V d.c. or more"), volts=volts)
                if volts
                else _("Array isolators")
            ),
            "isolator",
            wiring.most_parallel * circuit.least_a,
            len(wiring.inputs),
            formula=_("strings on an input × their design current"),
            values=fill("{} × {}", wiring.most_parallel, circuit.least_a),
        )
        self.found.switches |= {"isolator": isolator} if isolator else {}

    def _divide_by_fusing(
        self, isc_a: float, most_a: float | None, wiring: StringLayout
    ) -> tuple[list[int], list[int]]:
        """The strings on each input that needs fuses, and on each that does not."""
        by_input = [group.strings for group in wiring.inputs]
        if most_a is None and (
            wiring.most_parallel > 1 or self.design.battery_coupling == "dc-pwm"
        ):
            self.sheet.not_checked(
                "cables",
                "string-fuse",
                _("the string fuses"),
                _("the module's maximum series fuse"),
            )
        if (
            self.design.battery_coupling == "dc-pwm"
        ):  # It switches the battery straight onto a faulted string.
            return by_input, []
        fault_per_string_a = isc_a * (CONTINUOUS if self.code == "nec" else 1)
        # With no rating known, three strings or more are fused, as nearly every module needs.
        most_bare = 1 + round_down(most_a / fault_per_string_a) if most_a else 2
        return [n for n in by_input if n > most_bare], [n for n in by_input if n <= most_bare]

    def _string_fuse(self, isc_a: float, most_a: float | None, fused: int) -> WiringPart | None:
        is_nec = self.code == "nec"
        factor = CONTINUOUS**2 if is_nec else IEC_FUSE_PER_ISC[0]
        fuse = self.device(
            "string_fuse",
            _("String fuses, on {strings}").format(strings=count_of(fused, "string")),
            "fuse",
            factor * isc_a,
            fused * (1 if is_nec else 2),
            formula=f"{'1.25 × 1.25' if is_nec else '1.5'} × Isc",
            values=fill("{} × {}", factor, isc_a),
        )
        limit_a = min(
            filter(None, (most_a, None if is_nec else IEC_FUSE_PER_ISC[1] * isc_a)), default=None
        )
        if fuse and limit_a and not is_within(fuse.rating_a, limit_a):
            message = fill(
                _(
                    "The string fuse must be {least_a} A or more, and {limit_a} A at most: no fuse "
                    "in the table is."
                ),
                least_a=factor * isc_a,
                limit_a=limit_a,
            )
            mend = (
                _("Choose another module.")
                if self.design.battery_coupling == "dc-pwm"
                else _("Put fewer strings on an input.")
            )
            self.sheet.report("cables", "string-fuse", "error", f"{message} {mend}")
        return fuse

    def transfer_switch(self) -> None:
        design, amps = self.design, 0.0
        for item in (design.generator or Generator(), design.battery_side or Inverter()):
            units = getattr(item, "count", None) or 1
            is_spread = (phases_of(design, item), design.supply.phases) == (1, 3)
            amps = max(
                amps, line_current_a(design, item) * (round_up(units / 3) if is_spread else units)
            )
        runs = (
            self.found.runs.get(key) for key in (f"{design.battery_side_slot}_ac", "generator_ac")
        )
        breaker_a = max((run.device.rating_a for run in runs if run and run.device), default=0)
        if breaker_a > amps * CONTINUOUS:
            self._switch(
                "transfer-switch",
                breaker_a,
                1,
                _("the breaker that protects it"),
                fill("{}", breaker_a),
            )
        elif amps:
            formula = _("1.25 × the larger source's current")
            self._switch("transfer-switch", amps * CONTINUOUS, 1, formula, fill("1.25 × {}", amps))

    def contactors(self, system_v: int) -> None:
        """One for the a.c. loads and one for the d.c. loads, which cannot share it."""
        design = self.design
        shed = [load for load in design.loads if load.count and not load.critical]
        if not shed:
            message = _("Every load is marked critical, so there is nothing to shed.")
            self.sheet.report("loads", "nothing-to-shed", "warning", message)
            return
        ac, dc = ([load for load in shed if load.supply == supply] for supply in ("ac", "dc"))
        # However the loads are spread, one appliance is on one phase.
        phase_va = max(
            [
                peak_va(ac) / (design.supply.phases or 1),
                *(load.watts / load.power_factor for load in ac),
            ]
        )
        amps = max(phase_va / supply_v(design), peak_va(dc) / system_v)
        formula = _("1.25 × the current of the loads that are shed")
        self._switch(
            "contactor", amps * CONTINUOUS, bool(ac) + bool(dc), formula, fill("1.25 × {}", amps)
        )

    def _switch(
        self, kind: PartKind, least_a: float, count: int, formula: str, values: str
    ) -> None:
        key, source = kind.replace("-", "_"), f"{PAHO}, Wiring configurations"
        label = _("Contactor") if kind == "contactor" else _("Transfer switch")
        if part := self.device(
            key, label, kind, least_a, count, formula=formula, values=values, source=source
        ):
            self.found.switches[kind] = part


def size_protection(
    sheet: CalculationSheet,
    design: Design,
    basis: DesignBasis,
    generation: Generation,
    bank: BatteryBank | None,
    parts: Sequence[WiringPart],
) -> Protection:
    designer = _Designer(sheet, design, parts)
    if cables := design.cables:
        if not design.retrofit:
            designer.array(cables, basis, generation)
        circuits = (
            battery_circuits(design, cables, basis, generation, bank) if design.has_battery else ()
        )
        for circuit in (*circuits, *ac_circuits(design, cables, basis, generation)):
            designer.run(circuit)
        message = _(
            "Cables and protection follow {standard} and the company's table, from secondary "
            "sources. The installer must verify them against the local code, with earthing, "
            "breaking capacity, d.c. voltage ratings, and derating where circuits share a conduit "
            "or cross a hot roof."
        ).format(standard=designer.source)
        sheet.report("cables", "verify-wiring", "note", message)
    if design.has_generator:
        designer.transfer_switch()
    elif design.backup:
        designer.contactors(generation.system_v)
    return designer.found

"""Everything in which one installation code may differ from another."""

from dataclasses import dataclass

from peaksun.engine.language import gettext as _


@dataclass(frozen=True)
class VoltageLimit:
    """The highest voltage that a code allows a string, with its wording."""

    max_v: float
    untranslated_formula: str
    untranslated_finding: str

    @property
    def formula(self) -> str:
        """For the most modules in a string."""
        return _(self.untranslated_formula)

    @property
    def finding(self) -> str:
        """For the check, with places for its `value` and its `limit`."""
        return _(self.untranslated_finding)


@dataclass(frozen=True)
class InstallationCode:
    """A profile of wiring rules."""

    name: str
    """As a design file's `cables.code` gives it."""
    usual_supply_v: int
    """For a design whose supply and equipment state none."""
    dwelling_limit: VoltageLimit | None

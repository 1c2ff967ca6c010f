"""What a guideline needs to know of a design."""

from typing import Literal, Protocol

System = Literal["grid-tied", "grid-battery", "off-grid"]
Coupling = Literal["dc-pwm", "dc-mppt", "ac", "hybrid"]
Backup = Literal["generator-all", "generator-critical", "load-shedding"]
Mounting = Literal["ground", "roof-tilted", "roof-gap", "roof-flush"]


class SystemKind(Protocol):
    """A `Design` is one. Its properties of these names say what they mean."""

    @property
    def system(self) -> System: ...

    @property
    def battery_coupling(self) -> Coupling | None: ...

    @property
    def backup(self) -> Backup | None: ...

    @property
    def has_generator(self) -> bool: ...

    @property
    def battery_carries_loads(self) -> bool: ...

    @property
    def stores_surplus(self) -> bool: ...

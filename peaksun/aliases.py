"""Makes the names in `moved.py` work, through Python's import system.

Nothing is imported early. A released module is made when a program asks for it, and a class gets
its released members when its own module is loaded.
"""

import inspect
import sys
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial, wraps
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

from .moved import MOVED

_PACKAGE = "peaksun."


def present_place(module: str, name: str) -> tuple[str, str]:
    """The module and the name that a released module's name has today."""
    present_module, _colon, present_name = MOVED.get(f"{module}:{name}", name).rpartition(":")
    return present_module or MOVED.get(module, module), present_name


def _present_value(module: str, name: str) -> Any:
    present_module, present_name = present_place(module, name)
    if not present_module or (present_module, present_name) == (module, name):
        raise AttributeError(f"module '{_PACKAGE}{module}' has no attribute '{name}'")
    return getattr(import_module(_PACKAGE + present_module), present_name)


def _exported(module: str) -> list[str]:
    """What `import *` gives: the present module's names, and those that have left it."""
    keys = (key.partition(":") for key in MOVED)
    names = {name for owner, _colon, name in keys if owner == module and name.isidentifier()}
    present_module = MOVED.get(module, module)
    if present_module:
        present = vars(import_module(_PACKAGE + present_module))
        names.update(present.get("__all__", present))
    return sorted(name for name in names if not name.startswith("_"))


def _missing_name(module: str, name: str) -> Any:
    """For a module that is still in its place, but that a name has left."""
    return _exported(module) if name == "__all__" else _present_value(module, name)


class _MovedModule(ModuleType):
    """Reads and writes each name in its present place, so that patching it works too."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.__unpatched__: dict[str, object] = {}

    def __getattr__(self, name: str) -> Any:
        module = self.__name__.removeprefix(_PACKAGE)
        if name == "__all__":
            return _exported(module)
        if f"{module}.{name}" in MOVED:
            return import_module(f"{self.__name__}.{name}")
        if name.startswith("__"):
            raise AttributeError(name)
        return _present_value(module, name)

    def __setattr__(self, name: str, value: object) -> None:
        if name.startswith("__") or isinstance(value, _MovedModule):
            super().__setattr__(name, value)
            return
        module, present_name = self._present_attribute(name)
        if hasattr(module, present_name):
            self.__unpatched__.setdefault(name, getattr(module, present_name))
        setattr(module, present_name, value)

    def __delattr__(self, name: str) -> None:
        """Test libraries undo a patch by deleting it, when the name is not the module's own."""
        module, present_name = self._present_attribute(name)
        if name in self.__unpatched__:
            setattr(module, present_name, self.__unpatched__.pop(name))
        else:
            delattr(module, present_name)

    def __dir__(self) -> list[str]:
        return _exported(self.__name__.removeprefix(_PACKAGE))

    def _present_attribute(self, name: str) -> tuple[ModuleType, str]:
        module, present_name = present_place(self.__name__.removeprefix(_PACKAGE), name)
        return import_module(_PACKAGE + module), present_name


class _MovedMember:
    """A class's member under its released name."""

    def __init__(self, present: str) -> None:
        self.present = present

    def __get__(self, instance: object, owner: type) -> Any:
        if ":" in self.present:
            function = _function_at(self.present)
            return function if instance is None else function(instance)
        if instance is None:
            return getattr(owner, self.present, self)
        return getattr(instance, self.present)

    def __set__(self, instance: object, value: object) -> None:
        setattr(instance, self.present, value)


def _taking(function: Callable[..., Any], renamed: Mapping[str, str]) -> Callable[..., Any]:
    """The function, taking its arguments by their released names too, and declaring those."""
    signature = inspect.signature(function)
    released_names = {present.partition("=")[0]: old for old, present in renamed.items()}
    converters = dict(present.split("=") for present in renamed.values() if "=" in present)
    places = {name: list(signature.parameters).index(name) for name in converters}

    @wraps(function)
    def with_either_name(*given: object, **named: object) -> Any:
        positional = list(given)
        for present, released in released_names.items():
            if released in named:
                named[present] = named.pop(released)
        for name, place in places.items():
            if name in named:
                named[name] = _converted(named[name], converters[name])
            elif place < len(positional):
                positional[place] = _converted(positional[place], converters[name])
        return function(*positional, **named)

    arguments = [
        each.replace(name=released_names.get(each.name, each.name))
        for each in signature.parameters.values()
    ]
    vars(with_either_name)["__signature__"] = signature.replace(parameters=arguments)
    return with_either_name


def _converted(value: object, converter: str) -> object:
    """A yes or a no, as the object that has taken its place."""
    return _function_at(converter)(value) if isinstance(value, int) else value


def _function_at(path: str) -> Any:
    module, _colon, name = path.partition(":")
    return getattr(import_module(_PACKAGE + module), name)


def _adapt_subclasses(base: type[Any], renamed: Mapping[str, str]) -> None:
    """A program's subclass with a constructor of its own is called with the names that it has."""

    def init_subclass(subclass: type[Any], /, **options: object) -> None:
        super(base, subclass).__init_subclass__(**options)
        constructor = vars(subclass).get("__init__")
        declared = inspect.signature(constructor).parameters if constructor else {}
        own_names = {present: old for old, present in renamed.items() if old in declared}
        if constructor and own_names:
            subclass.__init__ = _taking(constructor, own_names)

    type.__setattr__(base, "__init_subclass__", classmethod(init_subclass))


def _add_member(name: str, member: str, present: str, module: ModuleType) -> None:
    setattr(getattr(module, name), member, _MovedMember(present))


def _add_arguments(name: str, method: str, renamed: Mapping[str, str], module: ModuleType) -> None:
    owner: object = module
    if inspect.isclass(getattr(module, name)):
        owner = getattr(module, name)
        if not method:
            _adapt_subclasses(getattr(module, name), renamed)
        name = method or "__init__"
    found = inspect.getattr_static(owner, name)
    if isinstance(found, classmethod | staticmethod):
        setattr(owner, name, type(found)(_taking(found.__func__, renamed)))
    else:
        setattr(owner, name, _taking(found, renamed))


def _add_names(released_module: str, module: ModuleType) -> None:
    vars(module)["__getattr__"] = partial(_missing_name, released_module)


@cache
def _additions() -> dict[str, list[Callable[[ModuleType], None]]]:
    """What each present module needs, once it is loaded."""
    additions: dict[str, list[Callable[[ModuleType], None]]] = defaultdict(list)
    arguments: dict[tuple[str, str, str], dict[str, str]] = defaultdict(dict)
    for released, present in MOVED.items():
        path, _bracket, argument = released.removesuffix(")").partition("(")
        released_module, _colon, dotted = path.partition(":")
        released_name, _dot, member = dotted.partition(".")
        module, name = present_place(released_module, released_name)
        if argument:
            method = MOVED.get(path, member) if member else ""
            arguments[module, name, method][argument] = present
        elif member:
            additions[module].append(partial(_add_member, name, member, present))
        elif released_module not in MOVED:
            additions[released_module].append(partial(_add_names, released_module))
    for (module, name, method), renamed in arguments.items():
        additions[module].append(partial(_add_arguments, name, method, renamed))
    return dict(additions)


class _AddingLoader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        for add in _additions()[module.__name__.removeprefix(_PACKAGE)]:
            add(module)


class _ReleasedNames(MetaPathFinder, Loader):
    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not fullname.startswith(_PACKAGE):
            return None
        module = fullname.removeprefix(_PACKAGE)
        if module in MOVED:
            is_package = any(key.startswith(f"{module}.") for key in MOVED)
            return ModuleSpec(fullname, self, is_package=is_package)
        spec = PathFinder.find_spec(fullname, path) if module in _additions() else None
        if spec and spec.origin:
            spec.loader = _AddingLoader(fullname, spec.origin)
        return spec

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _MovedModule(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        """A moved module has no code of its own."""


def keep_released_names() -> None:
    sys.meta_path.insert(0, _ReleasedNames())

"""What a checkout offers to programs: each public name with its arguments, and each route and flag.

To record a release, run this in the root of its checkout:

    python PATH/TO/names.py > PATH/TO/tests/released/VERSION.txt

A line is `module`, `module:name` or `module:Class.member`. Arguments follow in brackets, with `=`
after each that has a default. A number's value follows ` = `.
"""

import ast
import importlib
import inspect
import os
import pkgutil
import sys
import tempfile
from enum import Enum

_MARKS = {"VAR_POSITIONAL": "*", "VAR_KEYWORD": "**", "KEYWORD_ONLY": ":"}


def arguments_of(function):
    """`:` marks an argument that is given by keyword only."""
    return [
        _MARKS.get(each.kind.name, "") + each.name + "=" * (each.default is not each.empty)
        for each in inspect.signature(function).parameters.values()
    ]


def _names_defined_in(statements):
    for node in statements:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name, node
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in getattr(node, "targets", None) or [node.target]:
                names = target.elts if isinstance(target, ast.Tuple) else [target]
                yield from ((name.id, node) for name in names if isinstance(name, ast.Name))
        elif isinstance(node, ast.ImportFrom):
            yield from ((alias.name, node) for alias in node.names if alias.asname == alias.name)


def _described(path, value):
    if inspect.isclass(value) and issubclass(value, Enum):
        return path
    if inspect.isclass(value):
        is_own = any(
            base.__module__.startswith("peaksun") and {"__init__", "_fields"} & set(vars(base))
            for base in value.__mro__
        )
        is_own &= not getattr(value, "_is_protocol", False)
        return f"{path}({', '.join(arguments_of(value))})" if is_own else path
    if inspect.isfunction(value) or inspect.ismethod(value) or hasattr(value, "__wrapped__"):
        return f"{path}({', '.join(arguments_of(value))})"
    return f"{path} = {value!r}" if type(value) in (int, float) and ":" in path else path


def _names_of(module):
    path = module.__name__.removeprefix("peaksun.")
    yield path
    source = inspect.getsource(module) if os.path.getsize(module.__file__) else ""  # noqa: PTH202
    exported = dict.fromkeys(getattr(module, "__all__", ()))
    for name, node in (exported | dict(_names_defined_in(ast.parse(source).body))).items():
        if name.startswith("_"):
            continue
        value = getattr(module, name)
        yield _described(f"{path}:{name}", value)
        if isinstance(node, ast.ClassDef):
            for member, member_node in dict(_names_defined_in(node.body)).items():
                if member.startswith("_") or member in ("Meta", "Media"):  # Django consumes those.
                    continue
                is_method = isinstance(member_node, ast.FunctionDef)
                found = getattr(value, member) if is_method else None
                yield _described(f"{path}:{name}.{member}", found)


def public_names():
    import peaksun

    for found in pkgutil.walk_packages(peaksun.__path__, "peaksun."):
        if ".migrations" not in found.name and not found.name.endswith("wsgi"):
            yield from _names_of(importlib.import_module(found.name))


def _routes(patterns, prefix=""):
    for entry in patterns:
        if hasattr(entry, "url_patterns"):
            yield from _routes(entry.url_patterns, prefix + str(entry.pattern))
        else:
            yield f"route /{prefix}{entry.pattern} {entry.name}"


def routes_and_flags():
    from django.core.management import get_commands, load_command_class
    from django.urls import get_resolver

    yield from _routes(get_resolver().url_patterns)
    for name, app in get_commands().items():
        if app.startswith("peaksun"):
            parser = load_command_class(app, name).create_parser("peaksun", name)
            flags = [flag for action in parser._actions for flag in action.option_strings]
            yield from (f"command {name} {flag}" for flag in flags)


if __name__ == "__main__":
    import django

    sys.path[0] = os.curdir
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(PEAKSUN_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="peaksun.config.settings")
        django.setup()
        print(*public_names(), *sorted(set(routes_and_flags())), sep="\n")

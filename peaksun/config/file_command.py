"""What the commands that read files have in common."""

import json
import sys
from pathlib import Path
from typing import Any, NoReturn

from django.core.management.base import BaseCommand, CommandParser

from peaksun.engine.schema import InputError

UNUSABLE_INPUT = 2


def report_problems(command: BaseCommand, path: Path, error: InputError) -> None:
    """Write each problem with a file to standard error."""
    for problem in error.problems:
        command.stderr.write(f"{path}: {problem}")


def refuse(command: BaseCommand, path: Path, error: InputError) -> NoReturn:
    """Report the problems with a file, and exit with the status for unusable input."""
    report_problems(command, path, error)
    sys.exit(UNUSABLE_INPUT)


class FileCommand(BaseCommand):
    """A command that prints a result for each file.

    If any file is unusable it prints no result, so that results and files always pair up.
    """

    requires_system_checks: Any = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        parser.add_argument(
            "--json", action="store_true", help="print one JSON object for each file, unrounded"
        )

    def read(self, path: Path) -> tuple[dict[str, Any], str]:
        """The result as data, and as text for people."""
        raise NotImplementedError

    def handle(self, *args: Any, **options: Any) -> None:
        self.options = options
        results = []
        for path in options["files"]:
            try:
                results.append(self.read(path))
            except InputError as error:
                report_problems(self, path, error)
        if len(results) < len(options["files"]):
            sys.exit(UNUSABLE_INPUT)
        if options["json"]:
            self.stdout.write("\n".join(json.dumps(data, allow_nan=False) for data, _ in results))
        else:
            self.stdout.write("\n\n".join(text for _, text in results))

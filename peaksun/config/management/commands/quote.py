from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

from django.core.management.base import BaseCommand, CommandError, CommandParser

from peaksun.config.file_command import refuse
from peaksun.config.installation import prepare
from peaksun.config.terminal import check_lines
from peaksun.designs.designer import Designer
from peaksun.designs.files import read_design
from peaksun.designs.rates import Rates
from peaksun.engine.schema import InputError
from peaksun.quotes.annex import with_annex
from peaksun.quotes.compose import compose
from peaksun.quotes.documents import quotation_pdf, report_pdf
from peaksun.quotes.pdf import PdfUnavailableError


class Command(BaseCommand):
    help = (
        "Write a draft quotation for a design file. Equipment that it leaves open is picked from "
        "the catalog."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.pdf")
        parser.add_argument(
            "--report", type=Path, metavar="REPORT.pdf", help="also write the engineering report"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["file"]
        output = options["output"]
        report = options["report"]
        try:
            design = read_design(path)
            prepare()
            evaluation = Designer().complete(design)
            if evaluation.sizing is None:
                raise InputError(*evaluation.lacking)
        except InputError as error:
            refuse(self, path, error)
        if report and report.resolve() == output.resolve():
            self._refuse(report, "is named for both PDFs; give the report its own name")

        rates = Rates.current()
        content = compose(evaluation.sizing, rates)
        if report:
            content = with_annex(content, evaluation.sizing, rates)
        logo_png = bytes(rates.company.logo_png)
        self._write_pdf(output, lambda: quotation_pdf(content, logo_png), design_file=path)
        if report:
            self._write_pdf(report, lambda: report_pdf(content, logo_png), design_file=path)

        price = content.price
        caveat = ", with sample prices" if price.has_samples else ""
        lines = [f"{output}: {content.headline}"]
        lines += [f"  {item.quantity} × {item.name} ({item.role})" for item in content.items]
        lines.append(f"  Total {price.currency.format(price.total)}{caveat}")
        self.stdout.write("\n".join(lines + check_lines(evaluation.problems)))

    def _write_pdf(self, path: Path, render: Callable[[], bytes], *, design_file: Path) -> None:
        if path.resolve() == design_file.resolve():
            self._refuse(path, "is the design file itself; choose another name for the PDF")
        try:
            path.write_bytes(render())
        except PdfUnavailableError as error:
            raise CommandError(error) from None
        except OSError as error:
            self._refuse(path, f"cannot be written ({error.strerror})")

    def _refuse(self, path: Path, reason: str) -> NoReturn:
        refuse(self, path, InputError.at("", reason))

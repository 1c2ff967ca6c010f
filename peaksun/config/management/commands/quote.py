from pathlib import Path
from typing import Any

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
        try:
            design = read_design(path)
            prepare()
            evaluation = Designer().complete(design)
            if evaluation.sizing is None:
                raise InputError(*evaluation.lacking)
        except InputError as error:
            refuse(self, path, error)
        if options["report"] and options["report"].resolve() == options["output"].resolve():
            refuse(
                self,
                options["report"],
                InputError.at("", "is named for both PDFs; give the report its own name"),
            )
        rates = Rates.current()
        content = compose(evaluation.sizing, rates)
        content = with_annex(content, evaluation.sizing, rates) if options["report"] else content
        for output, render in ((options["output"], quotation_pdf), (options["report"], report_pdf)):
            if output and output.resolve() == path.resolve():
                refuse(
                    self,
                    output,
                    InputError.at("", "is the design file itself; choose another name for the PDF"),
                )
            try:
                if output:
                    output.write_bytes(render(content, bytes(rates.company.logo_png)))
            except PdfUnavailableError as error:
                raise CommandError(error) from None
            except OSError as error:
                refuse(self, output, InputError.at("", f"cannot be written ({error.strerror})"))

        price = content.price
        lines = [f"{options['output']}: {content.headline}"]
        lines += [f"  {item.quantity} × {item.name} ({item.role})" for item in content.items]
        lines.append(
            f"  Total {price.currency.format(price.total)}"
            + ", with sample prices" * price.has_samples
        )
        self.stdout.write("\n".join(lines + check_lines(evaluation.problems)))

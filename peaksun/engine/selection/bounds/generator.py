"""The bound of each generator."""

from peaksun.engine.design import Design
from peaksun.engine.selection.product_table import ProductTable
from peaksun.engine.sizing.backup.generator import GeneratorNeeds, generator_limits
from peaksun.engine.working import Column

from .columns import or_default
from .faults import limit_scores
from .score import InstalledCost, cost_of, error_score


def generator_bounds(
    design: Design, products: ProductTable, installed: InstalledCost, needs: GeneratorNeeds
) -> Column:
    """The faults of its rating, and its installed cost."""
    rated_w = products.column("rated_w")
    limits = generator_limits(needs, rated_w, or_default(products.column("rated_va"), rated_w))
    error = error_score(design, "generator")
    faults = sum(limit_scores(limit, error) for limit in vars(limits).values())
    return faults + installed.converters(products.column(cost_of))

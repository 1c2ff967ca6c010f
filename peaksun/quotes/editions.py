"""Quotations that an earlier release of Peaksun issued."""

from peaksun.accounts.models import Company
from peaksun.designs.document import Design
from peaksun.schema import InputError

from .content import Content
from .models import Quotation
from .savings import estimate_savings

_TERMS = ("company", "customer", "price", "warranties", "validity_days", "notes", "terms")


def is_only_reworded(quotation: Quotation, draft: Content, design: Design, company: Company) -> bool:
    """Whether the draft differs from the issued quotation for no reason but that Peaksun was upgraded."""
    issued = quotation.copy.content
    if issued.edition == draft.edition or any(getattr(issued, name) != getattr(draft, name) for name in _TERMS):
        return False
    try:
        if Design.parse(quotation.copy.design_data) != design:
            return False
    except InputError:
        return False
    # The company's tariff and fuel price are kept only as the saving that they gave.
    now = issued.performance and estimate_savings(design, issued.performance, company, issued.price.total)
    return (now and now.money) == (issued.savings and issued.savings.money)

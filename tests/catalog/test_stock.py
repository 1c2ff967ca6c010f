from decimal import Decimal

import pytest
from django.db import transaction

from peaksun.accounts.models import Company
from peaksun.catalog.models import CostRule, Module
from peaksun.catalog.stock import active_stock

from ..factories import ModuleFactory


def costs():
    return {module.model: module.cost for module in active_stock().modules}


def stored_costs():
    return dict(Module.objects.filter(active=True).values_list("model", "cost"))


def repriced():
    module = Module.objects.first()
    module.cost = Decimal("1.23")
    return module


def test_an_unchanged_catalog_is_not_read_again(company, django_assert_num_queries):
    stock = active_stock()
    with django_assert_num_queries(2):
        assert active_stock() is stock


@pytest.mark.parametrize(
    "write",
    [
        lambda: repriced().save(),
        lambda: repriced().delete(),
        lambda: Module.objects.bulk_update([repriced()], ["cost"]),
        lambda: Module.objects.bulk_create([ModuleFactory.build()]),
        lambda: Module.objects.filter(pmax_w=550).update(active=False),
        lambda: Module.objects.filter(pmax_w=550).delete(),
    ],
)
def test_every_kind_of_write_shows_at_once(company, write):
    before = costs()
    write()
    assert before != costs() == stored_costs()


def test_a_write_that_is_rolled_back_is_forgotten(company):
    before = costs()
    with transaction.atomic():
        repriced().save()
        assert costs() != before
        transaction.set_rollback(True)
    assert costs() == before


def test_the_currency_follows_the_company(company):
    active_stock()
    Company.objects.update(currency="FJD")
    assert {module.currency for module in active_stock().modules} == {"FJD"}


def test_the_rates_for_installing_come_with_the_stock(company):
    CostRule.objects.exclude(name="Mounting and wiring the array").update(active=False)
    assert [(rate.basis, rate.cost) for rate in active_stock().fitting] == [("module", 1.5 * 18)]

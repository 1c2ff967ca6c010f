"""Every write to the company's list of tariffs."""

from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from peaksun.accounts.history import Action, record
from peaksun.accounts.models import Company, User
from peaksun.engine.design.tariff import Tariff
from peaksun.engine.money.currency import Currency

from .models import NamedTariff
from .tariff_words import describe


class TariffNotSavedError(Exception):
    pass


def in_words(tariff: Tariff, company: Company) -> str:
    return " ".join(
        describe(tariff, Currency(tariff.currency or company.currency, company.number_locale))
    )


def save_tariff(
    *, named: NamedTariff | None, tariff: Tariff, is_default: bool, seen_revision: str, by: User
) -> None:
    """`named` is None for a new one. Raises TariffNotSavedError."""
    columns = {"name": tariff.name, "tariff_data": tariff.as_data(), "is_default": is_default}
    try:
        with transaction.atomic():
            if is_default:
                NamedTariff.objects.filter(is_default=True).update(is_default=False)
            if named is None:
                NamedTariff.objects.create(**columns)
            else:
                unchanged = NamedTariff.objects.filter(pk=named.pk, revision=named.revision)
                if seen_revision != str(named.revision) or not unchanged.update(
                    revision=named.revision + 1, **columns
                ):
                    raise TariffNotSavedError(
                        _(
                            "This tariff was saved from elsewhere after you opened it. What you "
                            "typed is still here: save again to use it, or reload to see the other "
                            "version."
                        )
                    )
            _note(by, tariff.name, named, NamedTariff(**columns))
    except IntegrityError:
        raise TariffNotSavedError(
            _("The list was changed elsewhere just now. Save again.")
        ) from None


@transaction.atomic
def delete_tariff(*, named: NamedTariff, by: User) -> None:
    if NamedTariff.objects.filter(pk=named.pk).delete()[0]:
        _note(by, named.name, named, None)


def _note(user: User, name: str, *versions: NamedTariff | None) -> None:
    company = Company.current()
    before, after = (
        each and in_words(each.tariff, company) + (" " + _("It is the default.")) * each.is_default
        for each in versions
    )
    if before != after:
        subject = _("Tariff {name}").format(name=name)
        record(user=user, action=Action.PRICE_CHANGED, subject=subject, before=before, after=after)

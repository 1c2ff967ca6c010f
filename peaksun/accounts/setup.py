"""Creating the first admin."""

from django.db import transaction

from .models import Company, SetupLink, User


def needs_setup() -> bool:
    return not User.objects.filter(is_superuser=True).exists()


@transaction.atomic
def complete_setup(
    *, token: str, admin: User, company_name: str, currency: str, time_zone: str
) -> bool:
    """Use up the link. False when it was already used."""
    if not (needs_setup() and SetupLink.matching(token).delete()[0]):
        return False
    admin.is_staff = admin.is_superuser = True
    admin.save()
    defaults = {"name": company_name, "currency": currency, "time_zone": time_zone or "UTC"}
    Company.objects.update_or_create(pk=1, defaults=defaults)
    return True

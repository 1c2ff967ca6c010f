from collections.abc import Sequence
from functools import cached_property

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from peaksun.accounts.model_names import translate_names
from peaksun.engine.schema import InputError
from peaksun.engine.sun.geometry import distance_km
from peaksun.engine.sun.records import OrientationGrid, SiteRecord

SAME_PLACE_KM = 30


class Site(models.Model):
    class Kind(models.TextChoices):
        TABLE = "table", _("Guideline table")
        STATION = "station", _("Weather station")
        CUSTOM = "custom", _("Added by the company")

    slug = models.SlugField(
        unique=True, max_length=80, help_text=_("What a design file gives as site.location.")
    )
    name = models.CharField(max_length=120)
    country = models.CharField(max_length=80)
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.CUSTOM)
    source = models.TextField(
        max_length=2000, help_text=_("Where the figures come from. Quotations print it.")
    )
    active = models.BooleanField(default=True, help_text=_("Offered for new projects."))
    latitude = models.FloatField(help_text=_("Decimal degrees; south is negative."))
    longitude = models.FloatField(help_text=_("Decimal degrees; west is negative."))
    utc_offset = models.FloatField(_("UTC offset (hours)"), null=True, blank=True)
    horizontal_psh = models.JSONField()
    hourly_kwh_m2 = models.JSONField(
        null=True, blank=True, editable=False
    )  # 12 months of 24 hours.
    hourly = models.JSONField(null=True, blank=True, editable=False)  # From a weather file.
    day_temp_c = models.JSONField(null=True, blank=True)
    min_temp_c = models.FloatField(_("coldest morning (°C)"), null=True, blank=True)
    min_temp_is_estimate = models.BooleanField(
        _("coldest morning is an estimate"),
        default=True,
        help_text=_("Installers are asked to confirm it."),
    )

    class Meta:
        ordering = ["country", "name"]

    def __str__(self) -> str:
        return self.name if self.name == self.country else f"{self.name}, {self.country}"

    def clean(self) -> None:
        try:
            self.as_record()
        except InputError as error:
            # A missing value has its own message from the field.
            given = [
                p for p in error.problems if getattr(self, str(p.location[0]), None) is not None
            ]
            if given:
                raise ValidationError({str(p.location[0]): p.sentence for p in given}) from None

    def as_record(self) -> SiteRecord:
        rows = [{"tilt": row.tilt, "psh": row.psh} for row in self.rows.all()] if self.pk else []
        copied = {
            name: getattr(self, name) for name in SiteRecord.model_fields if name != "tilted_rows"
        }
        return SiteRecord.parse(copied | {"name": str(self), "tilted_rows": rows})

    def other_sources(self) -> list["Site"]:
        """Active sites that cover the same place with another kind of data."""
        here = self.latitude, self.longitude
        others = Site.objects.filter(
            active=True, latitude__range=(self.latitude - 1, self.latitude + 1)
        )
        return [
            site
            for site in others.exclude(kind=self.kind)
            if distance_km(here, (site.latitude, site.longitude)) <= SAME_PLACE_KM
        ]


def nearest_site(place: tuple[float, float]) -> tuple[Site, float] | None:
    """The nearest site on offer, and its distance in km."""
    sites = Site.objects.filter(active=True).only(
        "slug", "name", "country", "kind", "latitude", "longitude"
    )
    distances = ((site, distance_km(place, (site.latitude, site.longitude))) for site in sites)
    return min(distances, key=lambda pair: pair[1], default=None)


class FetchedClimate(models.Model):
    """NASA POWER's reply for a place, kept so that it is asked once and still serves offline."""

    place = models.CharField(max_length=20, unique=True)
    reply = models.BinaryField()
    fetched_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.place


class TiltRow(models.Model):
    """A published row of monthly irradiation for a plane that faces the equator."""

    site = models.ForeignKey(Site, models.CASCADE, related_name="rows")
    tilt = models.FloatField(_("tilt (°)"))
    psh = models.JSONField()

    class Meta:
        ordering = ["tilt"]
        verbose_name = _("published tilted row")
        constraints = [
            models.CheckConstraint(
                condition=models.Q(tilt__gt=0, tilt__lte=90),
                name="row_is_tilted",
                violation_error_message=_("The tilt must be more than 0° and at most 90°."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.tilt:g}°"


class OrientationTable(models.Model):
    slug = models.SlugField(unique=True)
    name = models.CharField(max_length=120)
    source = models.TextField()
    latitude = models.FloatField()
    longitude = models.FloatField()
    percent = models.JSONField()

    class Meta:
        ordering = ["latitude"]

    def __str__(self) -> str:
        return self.name


translate_names(Site, TiltRow, OrientationTable)


class StoredLibrary:
    """This installation's sites, with the admins' edits."""

    def site(self, slug: str) -> SiteRecord | None:
        site = Site.objects.filter(slug=slug).first()
        return site.as_record() if site else None

    def slugs(self) -> Sequence[str]:
        return list(Site.objects.values_list("slug", flat=True))

    @cached_property
    def grids(self) -> Sequence[OrientationGrid]:
        return [
            OrientationGrid.parse(row)
            for row in OrientationTable.objects.values(*OrientationGrid.model_fields)
        ]

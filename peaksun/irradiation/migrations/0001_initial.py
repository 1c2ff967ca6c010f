import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="OrientationTable",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("slug", models.SlugField(unique=True)),
                ("name", models.CharField(max_length=120)),
                ("source", models.TextField()),
                ("latitude", models.FloatField()),
                ("longitude", models.FloatField()),
                ("percent", models.JSONField()),
            ],
            options={"ordering": ["latitude"]},
        ),
        migrations.CreateModel(
            name="Site",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "slug",
                    models.SlugField(
                        help_text="What a design file gives as site.location.", max_length=80, unique=True
                    ),
                ),
                ("name", models.CharField(max_length=120)),
                ("country", models.CharField(max_length=80)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("table", "Guideline table"),
                            ("station", "Weather station"),
                            ("custom", "Added by the company"),
                        ],
                        default="custom",
                        max_length=10,
                    ),
                ),
                (
                    "source",
                    models.TextField(help_text="Where the figures come from. Quotations print it.", max_length=2000),
                ),
                ("active", models.BooleanField(default=True, help_text="Offered for new projects.")),
                ("latitude", models.FloatField(help_text="Decimal degrees; south is negative.")),
                ("longitude", models.FloatField(help_text="Decimal degrees; west is negative.")),
                ("utc_offset", models.FloatField(blank=True, null=True, verbose_name="UTC offset (hours)")),
                ("horizontal_psh", models.JSONField()),
                ("hourly_kwh_m2", models.JSONField(blank=True, editable=False, null=True)),
                ("day_temp_c", models.JSONField(blank=True, null=True)),
                ("min_temp_c", models.FloatField(blank=True, null=True, verbose_name="coldest morning (°C)")),
                (
                    "min_temp_is_estimate",
                    models.BooleanField(
                        default=True,
                        help_text="Installers are asked to confirm it.",
                        verbose_name="coldest morning is an estimate",
                    ),
                ),
            ],
            options={"ordering": ["country", "name"]},
        ),
        migrations.CreateModel(
            name="TiltRow",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("tilt", models.FloatField(verbose_name="tilt (°)")),
                ("psh", models.JSONField()),
                (
                    "site",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="rows", to="irradiation.site"
                    ),
                ),
            ],
            options={
                "verbose_name": "published tilted row",
                "ordering": ["tilt"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("tilt__gt", 0), ("tilt__lte", 90)),
                        name="row_is_tilted",
                        violation_error_message="The tilt must be more than 0° and at most 90°.",
                    )
                ],
            },
        ),
    ]

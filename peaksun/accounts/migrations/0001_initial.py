from decimal import Decimal

import django.contrib.auth.models
import django.contrib.auth.validators
import django.core.validators
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [("auth", "0012_alter_user_first_name_max_length")]

    operations = [
        migrations.CreateModel(
            name="SetupLink",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("token_sha256", models.CharField(max_length=64, unique=True)),
            ],
        ),
        migrations.CreateModel(
            name="User",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                ("last_login", models.DateTimeField(blank=True, null=True, verbose_name="last login")),
                (
                    "is_superuser",
                    models.BooleanField(
                        default=False,
                        help_text="Designates that this user has all permissions without explicitly assigning them.",
                        verbose_name="superuser status",
                    ),
                ),
                (
                    "username",
                    models.CharField(
                        error_messages={"unique": "A user with that username already exists."},
                        help_text="Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.",
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                ("first_name", models.CharField(blank=True, max_length=150, verbose_name="first name")),
                ("last_name", models.CharField(blank=True, max_length=150, verbose_name="last name")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email address")),
                (
                    "is_staff",
                    models.BooleanField(
                        default=False,
                        help_text="Designates whether the user can log into this admin site.",
                        verbose_name="staff status",
                    ),
                ),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="Designates whether this user should be treated as active. Unselect this instead of deleting accounts.",
                        verbose_name="active",
                    ),
                ),
                ("date_joined", models.DateTimeField(default=django.utils.timezone.now, verbose_name="date joined")),
                (
                    "groups",
                    models.ManyToManyField(
                        blank=True,
                        help_text="The groups this user belongs to. A user will get all permissions granted to each of their groups.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.group",
                        verbose_name="groups",
                    ),
                ),
                (
                    "user_permissions",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Specific permissions for this user.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.permission",
                        verbose_name="user permissions",
                    ),
                ),
            ],
            options={"verbose_name": "user", "verbose_name_plural": "users", "abstract": False},
            managers=[("objects", django.contrib.auth.models.UserManager())],
        ),
        migrations.CreateModel(
            name="Company",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=120, verbose_name="company name")),
                ("address", models.TextField(blank=True, max_length=300)),
                ("phone", models.CharField(blank=True, max_length=40)),
                ("email", models.EmailField(blank=True, max_length=254)),
                ("tax_number", models.CharField(blank=True, max_length=60, verbose_name="tax or registration number")),
                ("time_zone", models.CharField(default="UTC", max_length=60)),
                ("imperial_units", models.BooleanField(default=False, verbose_name="use °F and feet")),
                (
                    "supply_v",
                    models.PositiveSmallIntegerField(
                        choices=[(230, "230 V (220 to 240)"), (120, "120 V (110 to 127)")],
                        default=230,
                        verbose_name="usual supply voltage",
                    ),
                ),
                (
                    "supply_hz",
                    models.PositiveSmallIntegerField(
                        choices=[(50, "50 Hz"), (60, "60 Hz")], default=50, verbose_name="usual frequency"
                    ),
                ),
                (
                    "wiring_code",
                    models.CharField(
                        choices=[("iec", "IEC (mm²)"), ("nec", "NEC (AWG)")],
                        default="iec",
                        max_length=3,
                        verbose_name="usual wiring code",
                    ),
                ),
                ("logo_png", models.BinaryField(blank=True, default=b"")),
                (
                    "colour",
                    models.CharField(
                        default="#0f5c5a",
                        max_length=7,
                        validators=[
                            django.core.validators.RegexValidator("\\A#[0-9a-fA-F]{6}\\Z", "Use the form #0f5c5a.")
                        ],
                    ),
                ),
                ("paper", models.CharField(choices=[("A4", "A4"), ("Letter", "Letter")], default="A4", max_length=6)),
                ("currency", models.CharField(default="USD", max_length=3)),
                ("number_locale", models.CharField(blank=True, max_length=20, verbose_name="number format")),
                (
                    "markup_pct",
                    models.DecimalField(
                        decimal_places=3,
                        default=Decimal("25"),
                        max_digits=7,
                        validators=[
                            django.core.validators.MinValueValidator(Decimal("0")),
                            django.core.validators.MaxValueValidator(Decimal("1000")),
                        ],
                        verbose_name="markup on cost (%)",
                    ),
                ),
                ("tax_name", models.CharField(default="VAT", max_length=20)),
                (
                    "tax_pct",
                    models.DecimalField(
                        decimal_places=3,
                        default=Decimal("0"),
                        max_digits=7,
                        validators=[
                            django.core.validators.MinValueValidator(Decimal("0")),
                            django.core.validators.MaxValueValidator(Decimal("100")),
                        ],
                        verbose_name="tax rate (%)",
                    ),
                ),
                (
                    "prices_include_tax",
                    models.BooleanField(default=False, verbose_name="show prices with tax included"),
                ),
                (
                    "deposit_pct",
                    models.DecimalField(
                        decimal_places=3,
                        default=Decimal("50"),
                        max_digits=7,
                        validators=[
                            django.core.validators.MinValueValidator(Decimal("0")),
                            django.core.validators.MaxValueValidator(Decimal("100")),
                        ],
                        verbose_name="deposit (%)",
                    ),
                ),
                (
                    "validity_days",
                    models.PositiveSmallIntegerField(
                        default=30,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="quotation valid for (days)",
                    ),
                ),
                (
                    "workmanship_warranty_years",
                    models.PositiveSmallIntegerField(
                        default=2,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(30),
                        ],
                        verbose_name="workmanship warranty (years)",
                    ),
                ),
                (
                    "system_warranty_years",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(30),
                        ],
                        verbose_name="system performance warranty (years)",
                    ),
                ),
                ("terms", models.TextField(blank=True, max_length=8000)),
                (
                    "number_prefix",
                    models.CharField(
                        blank=True,
                        default="Q-",
                        max_length=10,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Za-z0-9-]*\\Z", "Use letters, digits and hyphens."
                            )
                        ],
                        verbose_name="quotation number prefix",
                    ),
                ),
                (
                    "tariff_per_kwh",
                    models.DecimalField(
                        blank=True,
                        decimal_places=4,
                        max_digits=12,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                        verbose_name="electricity tariff, per kWh",
                    ),
                ),
                (
                    "export_per_kwh",
                    models.DecimalField(
                        blank=True,
                        decimal_places=4,
                        max_digits=12,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                        verbose_name="export rate, per kWh",
                    ),
                ),
                (
                    "fuel_per_litre",
                    models.DecimalField(
                        blank=True,
                        decimal_places=4,
                        max_digits=12,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                        verbose_name="generator fuel, per litre",
                    ),
                ),
                (
                    "grid_co2_kg_per_kwh",
                    models.FloatField(
                        default=0.7,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(2),
                        ],
                        verbose_name="grid CO₂ (kg per kWh)",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "company",
                "constraints": [models.CheckConstraint(condition=models.Q(("id", 1)), name="one_company")],
            },
        ),
        migrations.CreateModel(
            name="LoadedFixture",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=30)),
                ("key", models.CharField(max_length=250)),
            ],
            options={"constraints": [models.UniqueConstraint(fields=("kind", "key"), name="fixture_loaded_once")]},
        ),
    ]

from decimal import Decimal

import django.core.validators
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Battery",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "cost",
                    models.DecimalField(
                        decimal_places=2,
                        help_text="What one costs the company, in its own currency, before markup and tax.",
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                    ),
                ),
                (
                    "price_is_sample",
                    models.BooleanField(
                        default=False,
                        help_text="Flagged wherever it shows. Changing the cost clears this.",
                        verbose_name="sample price",
                    ),
                ),
                ("active", models.BooleanField(default=True, help_text="Only active items go into new designs.")),
                ("make", models.CharField(max_length=80)),
                ("model", models.CharField(max_length=120)),
                (
                    "certifications",
                    models.CharField(blank=True, help_text="With commas: IEC 61215, IEC 61730", max_length=200),
                ),
                ("warranty_years", models.FloatField(blank=True, null=True, verbose_name="warranty (years)")),
                ("notes", models.TextField(blank=True)),
                (
                    "chemistry",
                    models.CharField(choices=[("lead-acid", "Lead-acid"), ("lithium", "Lithium")], max_length=10),
                ),
                (
                    "flooded",
                    models.BooleanField(default=False, help_text="Lead-acid that needs topping up with water."),
                ),
                (
                    "voltage_v",
                    models.FloatField(
                        help_text="As on the data sheet, such as 2, 12 or 51.2.", verbose_name="voltage (V)"
                    ),
                ),
                (
                    "rated_dod_pct",
                    models.FloatField(blank=True, null=True, verbose_name="deepest discharge allowed (%)"),
                ),
                ("c1_ah", models.FloatField(blank=True, null=True, verbose_name="C1 capacity (Ah)")),
                ("c5_ah", models.FloatField(blank=True, null=True, verbose_name="C5 capacity (Ah)")),
                ("c10_ah", models.FloatField(blank=True, null=True, verbose_name="C10 capacity (Ah)")),
                ("c20_ah", models.FloatField(blank=True, null=True, verbose_name="C20 capacity (Ah)")),
                ("c100_ah", models.FloatField(blank=True, null=True, verbose_name="C100 capacity (Ah)")),
                (
                    "max_charge_a",
                    models.FloatField(
                        blank=True,
                        help_text="Leave empty for a tenth of the C10 capacity.",
                        null=True,
                        verbose_name="maximum charging current (A)",
                    ),
                ),
                ("capacity_wh", models.FloatField(blank=True, null=True, verbose_name="rated capacity (Wh)")),
                ("max_discharge_w", models.FloatField(blank=True, null=True, verbose_name="continuous power (W)")),
                ("surge_w", models.FloatField(blank=True, null=True, verbose_name="surge power (W)")),
                ("max_charge_w", models.FloatField(blank=True, null=True, verbose_name="maximum charging power (W)")),
                ("max_series", models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="most in series")),
                (
                    "max_strings",
                    models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="most in parallel"),
                ),
            ],
            options={
                "verbose_name_plural": "batteries",
                "ordering": ["make", "model"],
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("cost__gte", 0)), name="battery_cost_not_negative"),
                    models.UniqueConstraint(fields=("make", "model"), name="battery_make_and_model_unique"),
                ],
            },
        ),
        migrations.CreateModel(
            name="Controller",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "cost",
                    models.DecimalField(
                        decimal_places=2,
                        help_text="What one costs the company, in its own currency, before markup and tax.",
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                    ),
                ),
                (
                    "price_is_sample",
                    models.BooleanField(
                        default=False,
                        help_text="Flagged wherever it shows. Changing the cost clears this.",
                        verbose_name="sample price",
                    ),
                ),
                ("active", models.BooleanField(default=True, help_text="Only active items go into new designs.")),
                ("make", models.CharField(max_length=80)),
                ("model", models.CharField(max_length=120)),
                (
                    "certifications",
                    models.CharField(blank=True, help_text="With commas: IEC 61215, IEC 61730", max_length=200),
                ),
                ("warranty_years", models.FloatField(blank=True, null=True, verbose_name="warranty (years)")),
                ("notes", models.TextField(blank=True)),
                ("kind", models.CharField(choices=[("pwm", "PWM"), ("mppt", "MPPT")], max_length=4)),
                ("rated_a", models.FloatField(verbose_name="rated battery current (A)")),
                (
                    "battery_voltages_v",
                    models.CharField(help_text="Such as 12/24/48", max_length=40, verbose_name="battery voltages (V)"),
                ),
                ("current_limited", models.BooleanField(default=False, help_text="It limits its own input current.")),
                ("max_pv_v", models.FloatField(blank=True, null=True, verbose_name="maximum PV voltage (V)")),
                ("min_pv_v", models.FloatField(blank=True, null=True, verbose_name="minimum PV voltage (V)")),
                (
                    "max_input_a",
                    models.FloatField(
                        blank=True,
                        help_text="MPPT only, where the maker states one.",
                        null=True,
                        verbose_name="maximum PV short-circuit current (A)",
                    ),
                ),
                (
                    "max_array_12v_w",
                    models.FloatField(blank=True, null=True, verbose_name="largest array at 12 V (Wp)"),
                ),
                (
                    "max_array_24v_w",
                    models.FloatField(blank=True, null=True, verbose_name="largest array at 24 V (Wp)"),
                ),
                (
                    "max_array_48v_w",
                    models.FloatField(blank=True, null=True, verbose_name="largest array at 48 V (Wp)"),
                ),
                ("max_load_a", models.FloatField(blank=True, null=True, verbose_name="load terminal current (A)")),
            ],
            options={
                "ordering": ["make", "model"],
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("cost__gte", 0)), name="controller_cost_not_negative"),
                    models.UniqueConstraint(fields=("make", "model"), name="controller_make_and_model_unique"),
                ],
            },
        ),
        migrations.CreateModel(
            name="CostRule",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "cost",
                    models.DecimalField(
                        decimal_places=2,
                        help_text="What one costs the company, in its own currency, before markup and tax.",
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                    ),
                ),
                (
                    "price_is_sample",
                    models.BooleanField(
                        default=False,
                        help_text="Flagged wherever it shows. Changing the cost clears this.",
                        verbose_name="sample price",
                    ),
                ),
                ("active", models.BooleanField(default=True, help_text="Only active items go into new designs.")),
                ("name", models.CharField(help_text="As the customer reads it.", max_length=120, unique=True)),
                (
                    "section",
                    models.CharField(
                        choices=[("materials", "Installation materials"), ("labour", "Labour"), ("freight", "Freight")],
                        max_length=10,
                    ),
                ),
                (
                    "basis",
                    models.CharField(
                        choices=[
                            ("system", "each system"),
                            ("module", "each module"),
                            ("kwp", "each kWp of array"),
                            ("metre", "each metre of cable"),
                            ("battery-kwh", "each kWh of battery"),
                            ("battery-string", "each battery string"),
                            ("converter", "each inverter or controller"),
                        ],
                        max_length=16,
                        verbose_name="counted for",
                    ),
                ),
                (
                    "per_basis",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("1"),
                        help_text="1.5 for an hour and a half of labour for each module.",
                        max_digits=8,
                        validators=[django.core.validators.MinValueValidator(Decimal("0.01"))],
                        verbose_name="quantity for each",
                    ),
                ),
                (
                    "unit",
                    models.CharField(blank=True, help_text="Such as h, m or kWp; empty for pieces.", max_length=12),
                ),
                (
                    "systems",
                    models.CharField(
                        choices=[
                            ("all", "All systems"),
                            ("grid", "Systems on the grid"),
                            ("battery", "Systems with a battery"),
                            ("off-grid", "Off-grid systems"),
                        ],
                        default="all",
                        max_length=10,
                        verbose_name="used on",
                    ),
                ),
                (
                    "stands_in_for_wiring",
                    models.BooleanField(
                        default=False,
                        help_text="Left out of a design whose cables and protection are sized, since those parts are then priced.",
                        verbose_name="allowance for cables and protection",
                    ),
                ),
            ],
            options={
                "verbose_name": "material, labour or freight rate",
                "verbose_name_plural": "materials, labour and freight",
                "ordering": ["pk"],
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("cost__gte", 0)), name="costrule_cost_not_negative")
                ],
            },
        ),
        migrations.CreateModel(
            name="Generator",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "cost",
                    models.DecimalField(
                        decimal_places=2,
                        help_text="What one costs the company, in its own currency, before markup and tax.",
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                    ),
                ),
                (
                    "price_is_sample",
                    models.BooleanField(
                        default=False,
                        help_text="Flagged wherever it shows. Changing the cost clears this.",
                        verbose_name="sample price",
                    ),
                ),
                ("active", models.BooleanField(default=True, help_text="Only active items go into new designs.")),
                ("make", models.CharField(max_length=80)),
                ("model", models.CharField(max_length=120)),
                (
                    "certifications",
                    models.CharField(blank=True, help_text="With commas: IEC 61215, IEC 61730", max_length=200),
                ),
                ("warranty_years", models.FloatField(blank=True, null=True, verbose_name="warranty (years)")),
                ("notes", models.TextField(blank=True)),
                (
                    "ac_v",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        choices=[(230, "230 V (220 to 240)"), (120, "120 V (110 to 127)")],
                        help_text="Empty if it can be set to either.",
                        null=True,
                        verbose_name="supply voltage",
                    ),
                ),
                (
                    "frequency_hz",
                    models.PositiveSmallIntegerField(
                        blank=True, choices=[(50, "50 Hz"), (60, "60 Hz")], null=True, verbose_name="frequency"
                    ),
                ),
                (
                    "phases",
                    models.PositiveSmallIntegerField(
                        blank=True, choices=[(1, "Single-phase"), (3, "Three-phase")], null=True
                    ),
                ),
                ("rated_w", models.FloatField(verbose_name="continuous output (W)")),
                (
                    "rated_va",
                    models.FloatField(
                        blank=True,
                        help_text="Leave empty if it equals the output in watts.",
                        null=True,
                        verbose_name="continuous output (VA)",
                    ),
                ),
                (
                    "idle_litres_per_kwh",
                    models.FloatField(
                        blank=True,
                        help_text="Leave empty for a typical diesel's 0.08415.",
                        null=True,
                        verbose_name="fuel for each kW of rating (L/h)",
                    ),
                ),
                (
                    "load_litres_per_kwh",
                    models.FloatField(
                        blank=True,
                        help_text="Leave empty for a typical diesel's 0.246.",
                        null=True,
                        verbose_name="fuel for each kW of load (L/h)",
                    ),
                ),
            ],
            options={
                "ordering": ["make", "model"],
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("cost__gte", 0)), name="generator_cost_not_negative"),
                    models.UniqueConstraint(fields=("make", "model"), name="generator_make_and_model_unique"),
                ],
            },
        ),
        migrations.CreateModel(
            name="Inverter",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "cost",
                    models.DecimalField(
                        decimal_places=2,
                        help_text="What one costs the company, in its own currency, before markup and tax.",
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                    ),
                ),
                (
                    "price_is_sample",
                    models.BooleanField(
                        default=False,
                        help_text="Flagged wherever it shows. Changing the cost clears this.",
                        verbose_name="sample price",
                    ),
                ),
                ("active", models.BooleanField(default=True, help_text="Only active items go into new designs.")),
                ("make", models.CharField(max_length=80)),
                ("model", models.CharField(max_length=120)),
                (
                    "certifications",
                    models.CharField(blank=True, help_text="With commas: IEC 61215, IEC 61730", max_length=200),
                ),
                ("warranty_years", models.FloatField(blank=True, null=True, verbose_name="warranty (years)")),
                ("notes", models.TextField(blank=True)),
                (
                    "ac_v",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        choices=[(230, "230 V (220 to 240)"), (120, "120 V (110 to 127)")],
                        help_text="Empty if it can be set to either.",
                        null=True,
                        verbose_name="supply voltage",
                    ),
                ),
                (
                    "frequency_hz",
                    models.PositiveSmallIntegerField(
                        blank=True, choices=[(50, "50 Hz"), (60, "60 Hz")], null=True, verbose_name="frequency"
                    ),
                ),
                (
                    "phases",
                    models.PositiveSmallIntegerField(
                        blank=True, choices=[(1, "Single-phase"), (3, "Three-phase")], null=True
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("pv", "PV (grid-connect)"),
                            ("battery", "Battery (grid-connect)"),
                            ("hybrid", "Hybrid (PV and battery)"),
                            ("stand-alone", "Stand-alone"),
                            ("inverter-charger", "Inverter-charger"),
                        ],
                        max_length=16,
                    ),
                ),
                ("ac_w", models.FloatField(verbose_name="continuous output (W)")),
                (
                    "efficiency_pct",
                    models.FloatField(
                        help_text="The weighted (European or CEC) figure.", verbose_name="efficiency (%)"
                    ),
                ),
                ("max_dc_v", models.FloatField(blank=True, null=True, verbose_name="maximum d.c. voltage (V)")),
                ("mppt_min_v", models.FloatField(blank=True, null=True, verbose_name="lowest MPPT voltage (V)")),
                ("mppt_max_v", models.FloatField(blank=True, null=True, verbose_name="highest MPPT voltage (V)")),
                ("mppt_inputs", models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="MPPT inputs")),
                (
                    "max_input_a",
                    models.FloatField(blank=True, null=True, verbose_name="maximum current of each input (A)"),
                ),
                (
                    "max_array_w",
                    models.FloatField(
                        blank=True,
                        help_text="Where the maker states one.",
                        null=True,
                        verbose_name="largest array (Wp)",
                    ),
                ),
                (
                    "battery_v",
                    models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="battery voltage (V)"),
                ),
                (
                    "continuous_va",
                    models.FloatField(
                        blank=True,
                        help_text="Leave empty if it equals the output in watts.",
                        null=True,
                        verbose_name="continuous output (VA)",
                    ),
                ),
                ("surge_va", models.FloatField(blank=True, null=True, verbose_name="surge output (VA)")),
                (
                    "max_parallel",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Leave empty if units cannot share one battery and output.",
                        null=True,
                        verbose_name="most in parallel",
                    ),
                ),
                (
                    "charger_a",
                    models.FloatField(
                        blank=True,
                        help_text="From the grid or a generator.",
                        null=True,
                        verbose_name="charging current (A)",
                    ),
                ),
            ],
            options={
                "ordering": ["make", "model"],
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("cost__gte", 0)), name="inverter_cost_not_negative"),
                    models.UniqueConstraint(fields=("make", "model"), name="inverter_make_and_model_unique"),
                ],
            },
        ),
        migrations.CreateModel(
            name="Module",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "cost",
                    models.DecimalField(
                        decimal_places=2,
                        help_text="What one costs the company, in its own currency, before markup and tax.",
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                    ),
                ),
                (
                    "price_is_sample",
                    models.BooleanField(
                        default=False,
                        help_text="Flagged wherever it shows. Changing the cost clears this.",
                        verbose_name="sample price",
                    ),
                ),
                ("active", models.BooleanField(default=True, help_text="Only active items go into new designs.")),
                ("make", models.CharField(max_length=80)),
                ("model", models.CharField(max_length=120)),
                (
                    "certifications",
                    models.CharField(blank=True, help_text="With commas: IEC 61215, IEC 61730", max_length=200),
                ),
                ("warranty_years", models.FloatField(blank=True, null=True, verbose_name="warranty (years)")),
                ("notes", models.TextField(blank=True)),
                ("pmax_w", models.FloatField(verbose_name="Pmax (W)")),
                ("voc_v", models.FloatField(verbose_name="Voc (V)")),
                ("vmp_v", models.FloatField(verbose_name="Vmp (V)")),
                ("isc_a", models.FloatField(verbose_name="Isc (A)")),
                ("imp_a", models.FloatField(verbose_name="Imp (A)")),
                (
                    "cells",
                    models.PositiveSmallIntegerField(
                        help_text="144 half cells are 72 in series.", verbose_name="cells in series"
                    ),
                ),
                (
                    "pmax_coeff_pct",
                    models.FloatField(help_text="Negative, such as -0.35.", verbose_name="Pmax coefficient (%/°C)"),
                ),
                (
                    "voc_coeff_pct",
                    models.FloatField(
                        help_text="Negative, and in %/°C, not V/°C.", verbose_name="Voc coefficient (%/°C)"
                    ),
                ),
                (
                    "vmp_coeff_pct",
                    models.FloatField(
                        blank=True,
                        help_text="Leave empty to use the Pmax coefficient.",
                        null=True,
                        verbose_name="Vmp coefficient (%/°C)",
                    ),
                ),
                ("isc_coeff_pct", models.FloatField(blank=True, null=True, verbose_name="Isc coefficient (%/°C)")),
                (
                    "tolerance_pct",
                    models.FloatField(
                        default=3, help_text="The worst shortfall, as 3 for ±3%.", verbose_name="tolerance (%)"
                    ),
                ),
                (
                    "charge_current_a",
                    models.FloatField(
                        blank=True,
                        help_text="For PWM. Empty: midway between Isc and Imp.",
                        null=True,
                        verbose_name="current at charging voltage (A)",
                    ),
                ),
                ("max_system_v", models.FloatField(blank=True, null=True, verbose_name="maximum system voltage (V)")),
                ("max_series_fuse_a", models.FloatField(blank=True, null=True, verbose_name="maximum series fuse (A)")),
                (
                    "length_m",
                    models.FloatField(
                        blank=True, help_text="Needed to lay out a roof.", null=True, verbose_name="length (m)"
                    ),
                ),
                ("width_m", models.FloatField(blank=True, null=True, verbose_name="width (m)")),
            ],
            options={
                "ordering": ["make", "model"],
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("cost__gte", 0)), name="module_cost_not_negative"),
                    models.UniqueConstraint(fields=("make", "model"), name="module_make_and_model_unique"),
                ],
            },
        ),
        migrations.CreateModel(
            name="WiringPart",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "cost",
                    models.DecimalField(
                        decimal_places=2,
                        help_text="What one costs the company, in its own currency, before markup and tax.",
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                    ),
                ),
                (
                    "price_is_sample",
                    models.BooleanField(
                        default=False,
                        help_text="Flagged wherever it shows. Changing the cost clears this.",
                        verbose_name="sample price",
                    ),
                ),
                ("active", models.BooleanField(default=True, help_text="Only active items go into new designs.")),
                ("name", models.CharField(help_text="As the customer reads it.", max_length=120, unique=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("conductor", "Conductor"),
                            ("fuse", "Fuse"),
                            ("breaker", "Breaker"),
                            ("isolator", "Isolator"),
                            ("transfer-switch", "Transfer Switch"),
                            ("contactor", "Contactor"),
                        ],
                        max_length=16,
                    ),
                ),
                (
                    "code",
                    models.CharField(blank=True, choices=[("", "Both"), ("iec", "IEC"), ("nec", "NEC")], max_length=3),
                ),
                (
                    "rating_a",
                    models.FloatField(
                        help_text="For a conductor, what it can carry as you install it.", verbose_name="rating (A)"
                    ),
                ),
                (
                    "size",
                    models.CharField(blank=True, help_text="Of a conductor, such as 6 mm² or 10 AWG.", max_length=20),
                ),
                (
                    "ohm_per_km",
                    models.FloatField(
                        blank=True,
                        help_text="Of one conductor. Its cost is for one metre.",
                        null=True,
                        verbose_name="resistance at 20 °C (Ω/km)",
                    ),
                ),
                (
                    "basis",
                    models.CharField(
                        blank=True, help_text="Where the rating comes from. Reports print it.", max_length=200
                    ),
                ),
            ],
            options={
                "verbose_name": "cable or protective device",
                "verbose_name_plural": "cables and protection",
                "ordering": ["kind", "code", "rating_a"],
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("cost__gte", 0)), name="wiringpart_cost_not_negative")
                ],
            },
        ),
    ]

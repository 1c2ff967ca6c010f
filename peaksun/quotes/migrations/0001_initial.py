import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [("designs", "0001_initial"), migrations.swappable_dependency(settings.AUTH_USER_MODEL)]

    operations = [
        migrations.CreateModel(
            name="Quotation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("revision", models.PositiveIntegerField()),
                ("reference", models.CharField(max_length=40)),
                ("fingerprint", models.CharField(max_length=64)),
                ("pdf_sha256", models.CharField(max_length=64)),
                ("total_text", models.CharField(max_length=60)),
                ("currency_code", models.CharField(max_length=3)),
                ("number_locale", models.CharField(blank=True, max_length=20)),
                ("issued_at", models.DateTimeField()),
                ("expires_at", models.DateTimeField()),
                ("superseded_at", models.DateTimeField(null=True)),
                ("link_token", models.CharField(max_length=64, null=True, unique=True)),
                ("sent_at", models.DateTimeField(null=True)),
                ("emailed_to", models.CharField(blank=True, max_length=320)),
                ("viewed_at", models.DateTimeField(null=True)),
                (
                    "decision",
                    models.CharField(
                        blank=True, choices=[("accepted", "Accepted"), ("declined", "Declined")], max_length=10
                    ),
                ),
                ("decided_at", models.DateTimeField(null=True)),
                ("decided_by", models.CharField(blank=True, max_length=200)),
                ("decided_pdf_sha256", models.CharField(blank=True, max_length=64)),
                (
                    "issued_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="quotations", to="designs.project"
                    ),
                ),
            ],
            options={"ordering": ["-number", "-revision"]},
        ),
        migrations.CreateModel(
            name="QuotationCopy",
            fields=[
                (
                    "quotation",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="copy",
                        serialize=False,
                        to="quotes.quotation",
                    ),
                ),
                ("content_data", models.JSONField()),
                ("design_data", models.JSONField()),
                ("logo_png", models.BinaryField()),
                ("pdf", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="ReportPhoto",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "photo",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="designs.photo"
                    ),
                ),
                (
                    "quotation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="report_photos", to="quotes.quotation"
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="quotation",
            constraint=models.UniqueConstraint(fields=("number", "revision"), name="quotation_numbered_once"),
        ),
        migrations.AddConstraint(
            model_name="quotation",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None)), fields=("project",), name="one_current_quotation"
            ),
        ),
        migrations.AddConstraint(
            model_name="quotation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("decided_at", None), ("decision", "")),
                    models.Q(models.Q(("decision", ""), _negated=True), ("decided_at__isnull", False)),
                    _connector="OR",
                ),
                name="decision_has_its_time",
            ),
        ),
    ]

import uuid
from functools import cached_property

from django.db import models
from django.urls import reverse

from peaksun.accounts.file_store import StoredFileField
from peaksun.accounts.models import User

from .bill import Bill
from .document import Customer as CustomerRecord
from .document import Design


class Customer(models.Model):
    name = models.CharField(max_length=200)
    address = models.TextField(blank=True)
    phone = models.CharField(max_length=200, blank=True)
    email = models.CharField(max_length=200, blank=True)

    def __str__(self) -> str:
        return self.name

    def as_record(self) -> CustomerRecord:
        return CustomerRecord(name=self.name, address=self.address, phone=self.phone, email=self.email)


class Project(models.Model):
    class Readiness(models.TextChoices):
        UNFINISHED = "unfinished", "Unfinished"
        PROBLEMS = "problems", "Has errors"
        READY = "ready", "Designed"

    owner = models.ForeignKey(User, models.PROTECT, null=True, related_name="projects")
    customer = models.OneToOneField(Customer, models.PROTECT)
    document = models.JSONField()  # The design, without its customer.
    revision = models.PositiveIntegerField(default=1)
    creation_key = models.UUIDField(unique=True, default=uuid.uuid4)  # So that a double click makes one project.
    archived = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(db_index=True)
    # Derived on every save, so that a list needs no sizing.
    readiness = models.CharField(max_length=10, choices=Readiness)
    bill_data = models.JSONField(null=True)
    search_text = models.TextField()

    class Meta:
        ordering = ["-updated_at", "-pk"]

    def __str__(self) -> str:
        return self.design.name or self.customer.name

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.pk])

    @cached_property
    def design(self) -> Design:
        return Design.parse(self.document).but(customer=self.customer.as_record())

    @property
    def bill(self) -> Bill | None:
        return Bill.parse(self.bill_data) if self.bill_data else None

    def current_photos(self) -> models.QuerySet["Photo"]:
        return self.photos.filter(removed=False).defer("jpeg", "thumbnail")

    @classmethod
    def visible_to(cls, user: User) -> models.QuerySet["Project"]:
        projects = cls.objects.select_related("customer")
        return projects if user.is_admin else projects.filter(owner=user)


class Photo(models.Model):
    """In the database, so that one file is the whole backup."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="photos")
    caption = models.CharField(max_length=200, blank=True)
    jpeg = StoredFileField()
    thumbnail = StoredFileField()
    removed = models.BooleanField(default=False)  # Kept only for the issued reports that show it.

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.caption or "Photo"

"""Who may open a project's pages."""

from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from peaksun.accounts.access import user_of
from peaksun.designs.models import Project


def project_for(request: HttpRequest, pk: int) -> Project:
    """The project, or "not found" when it is hidden from this user."""
    return get_object_or_404(Project.visible_to(user_of(request)), pk=pk)

"""Sharing a project, and giving projects to another owner."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext
from django.views.decorators.http import require_POST

from peaksun.accounts.access import require_admin, user_of
from peaksun.accounts.models import User
from peaksun.designs.models import Project
from peaksun.designs.sharing import reassign, set_shared
from peaksun.wizard.common.access import project_for


class UserField(forms.ModelChoiceField[User]):
    def __init__(self, label: Any) -> None:
        active = User.objects.filter(is_active=True).order_by("first_name", "last_name", "username")
        super().__init__(active, label=label, empty_label=gettext_lazy("Choose…"))

    def label_from_instance(self, user: User) -> str:
        return f"{user.display_name} ({user.username})" if user.get_full_name() else user.username


class ShareForm(forms.Form):
    colleague = UserField(gettext_lazy("Share with"))


class OwnerForm(forms.Form):
    owner = UserField(gettext_lazy("New owner"))


def _shareable(request: HttpRequest, pk: int) -> Project:
    project = project_for(request, pk)
    if not project.can_be_shared_by(user_of(request)):
        raise PermissionDenied
    return project


def sharing(request: HttpRequest, pk: int) -> HttpResponse:
    user, posted = user_of(request), request.POST if request.method == "POST" else None
    project, form = (
        project_for(request, pk) if posted is None else _shareable(request, pk),
        ShareForm(posted),
    )
    field: Any = form.fields["colleague"]
    field.queryset = field.queryset.exclude(pk=project.owner_id)
    if form.is_valid():
        colleague = form.cleaned_data["colleague"]
        set_shared(project=project, colleague=colleague, is_shared=True, by=user)
        messages.success(
            request, _("{name} can now work on this project.").format(name=colleague.display_name)
        )
        return redirect("project-sharing", pk)
    field.queryset = field.queryset.exclude(shared_projects=project)
    context = {
        "project": project,
        "colleagues": project.shared_with.order_by("username"),
        "can_share": project.can_be_shared_by(user),
        "form": form,
        "has_choices": field.queryset.exists(),
        "owner_form": OwnerForm(),
    }
    return render(request, "designs/sharing.html", context)


@require_POST
def unshare(request: HttpRequest, pk: int, user_pk: int) -> HttpResponse:
    project, colleague = _shareable(request, pk), get_object_or_404(User, pk=user_pk)
    set_shared(project=project, colleague=colleague, is_shared=False, by=user_of(request))
    messages.success(
        request,
        _("The project is no longer shared with {name}.").format(name=colleague.display_name),
    )
    return redirect("project-sharing", pk)


@require_POST
def reassign_project(request: HttpRequest, pk: int) -> HttpResponse:
    admin, project, form = require_admin(request), project_for(request, pk), OwnerForm(request.POST)
    if form.is_valid():
        owner = form.cleaned_data["owner"]
        reassign(projects=Project.objects.filter(pk=project.pk), owner=owner, by=admin)
        messages.success(
            request, _("The project now belongs to {name}.").format(name=owner.display_name)
        )
    else:
        messages.error(request, _("Choose an active user as the new owner."))
    return redirect("project-sharing", pk)


def reassign_all(request: HttpRequest, user_pk: int) -> HttpResponse:
    """For when someone leaves."""
    admin, account = require_admin(request), get_object_or_404(User, pk=user_pk)
    projects = Project.visible_to(admin).filter(owner=account)
    form = OwnerForm(request.POST if request.method == "POST" else None)
    if not form.is_valid():
        return render(
            request,
            "designs/reassign.html",
            {"account": account, "count": projects.count(), "form": form},
        )
    owner = form.cleaned_data["owner"]
    count = reassign(projects=projects, owner=owner, by=admin)
    done = ngettext(
        "{count} project now belongs to {name}.", "{count} projects now belong to {name}.", count
    )
    messages.success(request, done.format(count=count, name=owner.display_name))
    return redirect("users")

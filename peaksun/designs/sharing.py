"""Who a project belongs to, and who else works on it."""

from django.db import transaction
from django.db.models import QuerySet

from peaksun.accounts.history import Action, record
from peaksun.accounts.models import User

from .models import Project


@transaction.atomic
def set_shared(*, project: Project, colleague: User, is_shared: bool, by: User) -> None:
    """Let a colleague work on the project, or stop that. Only a change goes into the history."""
    Project.objects.select_for_update().get(pk=project.pk)
    if project.shared_with.contains(colleague) == is_shared:
        return
    if is_shared:
        project.shared_with.add(colleague)
    else:
        project.shared_with.remove(colleague)
    state = "shared" if is_shared else "no longer shared"
    record(
        user=by,
        action=Action.PROJECT_SHARED,
        subject=colleague.username,
        after=state,
        project_id=project.pk,
    )


@transaction.atomic
def reassign(*, projects: QuerySet[Project], owner: User, by: User) -> int:
    """Returns how many changed hands. The old owner no longer sees them."""
    moving = projects.exclude(owner=owner).select_for_update(of=["self"]).order_by("pk")
    old_owners = dict(moving.values_list("pk", "owner__username"))
    for pk, old_owner in old_owners.items():
        Project.objects.filter(pk=pk).update(owner=owner)
        owner.shared_projects.remove(pk)
        record(
            user=by,
            action=Action.PROJECT_REASSIGNED,
            subject="",
            before=old_owner,
            after=owner.username,
            project_id=pk,
        )
    return len(old_owners)

from peaksun.accounts.models import Event, User
from peaksun.designs.models import Project

from ..factories import UserFactory
from ..helpers import make_project, saved, submit


def test_a_shared_project_is_listed_once_and_can_be_edited_until_it_is_withdrawn(
    as_installer, as_colleague, project
):
    colleague, third = User.objects.get(username="colleague"), UserFactory(username="third")
    url = f"/projects/{project.pk}"
    assert "Sample customer" not in as_colleague.get("/").text
    for user in (colleague, colleague, third):
        assert as_installer.post(f"{url}/sharing/", {"colleague": user.pk}).status_code == 302
    assert (
        list(Project.visible_to(project.owner)) == list(Project.visible_to(colleague)) == [project]
    )
    assert "Sample customer" in as_colleague.get("/").text
    submit(as_colleague, f"{url}/customer/", phone="000")
    assert (saved(project).customer.phone, saved(project).owner) == ("000", project.owner)
    assert as_colleague.post(f"{url}/sharing/", {"colleague": third.pk}).status_code == 403
    as_installer.post(f"{url}/sharing/{colleague.pk}/remove/")
    assert as_colleague.get(f"{url}/customer/").status_code == 404
    assert Event.objects.filter(action="project-shared").count() == 3


def test_a_reassigned_project_leaves_its_old_owner(as_admin, as_installer, as_colleague, project):
    colleague, gone = (
        User.objects.get(username="colleague"),
        UserFactory(username="gone", is_active=False),
    )
    as_admin.post(f"/projects/{project.pk}/reassign/", {"owner": gone.pk})
    assert saved(project).owner == project.owner
    as_admin.post(f"/projects/{project.pk}/reassign/", {"owner": colleague.pk})
    assert [
        c.get(f"/projects/{project.pk}/design.json").status_code
        for c in (as_installer, as_colleague)
    ] == [
        404,
        200,
    ]
    assert Event.objects.values_list("user__username", "before", "after").get() == (
        "admin",
        "installer",
        "colleague",
    )


def test_all_of_a_leavers_projects_move_at_once(as_admin, admin, installer, project):
    archived, unowned = make_project(installer), make_project(None)
    Project.objects.filter(pk=archived.pk).update(archived=True)
    as_admin.post(f"/users/{installer.pk}/projects/", {"owner": admin.pk})
    assert [saved(each).owner for each in (project, archived, unowned)] == [admin, admin, None]
    as_admin.post(f"/projects/{unowned.pk}/reassign/", {"owner": installer.pk})
    assert saved(unowned).owner == installer

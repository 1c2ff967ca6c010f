import io
import time

import pytest
from django.core.management import CommandError, call_command
from django.db import connection, transaction

from peaksun.accounts.file_store import FileStoreError, discard_files
from peaksun.designs.models import Photo

from ..factories import PhotoFactory
from ..helpers import issued


def add(project, content=b"a photo"):
    return PhotoFactory(project=project, jpeg=content, thumbnail=b"")


def column(photo):
    with connection.cursor() as cursor:
        cursor.execute("SELECT jpeg FROM designs_photo WHERE id = %s", [photo.pk])
        return bytes(cursor.fetchone()[0])


def contents(store):
    return sorted(path.read_bytes() for path in store.glob("*/*"))


def test_older_rows_stay_readable_once_there_is_a_store(project, request):
    before = add(project, b"before")
    store = request.getfixturevalue("store")
    after = add(project, b"after")
    assert (column(before), b"after" in column(after), contents(store)) == (
        b"before",
        False,
        [b"after"],
    )
    assert [photo.jpeg for photo in project.photos.all()] == [b"before", b"after"]
    assert [photo.jpeg for photo in project.current_photos()] == [b"before", b"after"]


def test_any_backend_serves_an_issued_pdf(settings, priced_project, client):
    settings.STORAGES = settings.STORAGES | {
        "files": {"BACKEND": "django.core.files.storage.InMemoryStorage"}
    }
    quotation = issued(priced_project)
    assert client.get(quotation.customer_path + "quotation.pdf").content.startswith(b"%PDF")
    with connection.cursor() as cursor:
        cursor.execute("SELECT length(pdf) FROM quotes_quotationcopy")
        assert cursor.fetchone()[0] < 200


def test_saving_a_row_again_writes_no_second_file(project, store):
    photo = Photo.objects.get(pk=add(project).pk)
    assert photo.jpeg == b"a photo"
    photo.save()
    assert contents(store) == [b"a photo"]


def test_content_cannot_pose_as_a_reference(project, store, settings):
    reference = column(add(project, b"someone else's"))
    settings.STORAGES = {
        name: entry for name, entry in settings.STORAGES.items() if name != "files"
    }
    assert Photo.objects.get(pk=add(project, reference).pk).jpeg == reference


def test_no_row_is_made_when_its_file_cannot_be_written(project, store):
    store.write_text("a file where the folder should be")
    with pytest.raises(FileStoreError, match="cannot be written"), transaction.atomic():
        add(project)
    assert not project.photos.exists()


@pytest.mark.parametrize(
    "harm", [lambda path: path.unlink(), lambda path: path.write_bytes(b"another")]
)
def test_a_lost_or_changed_file_is_never_served(project, store, as_installer, harm):
    photo = add(project)
    harm(next(store.glob("*/*")))
    as_installer.raise_request_exception = False
    page = as_installer.get(f"/projects/{project.pk}/photos/{photo.pk}.jpg")
    assert (page.status_code, "A photo or PDF is out of reach" in page.text) == (503, True)
    assert as_installer.get(f"/projects/{project.pk}/survey/").status_code == 200


def test_discarded_files_go_only_when_the_transaction_commits(
    project, store, django_capture_on_commit_callbacks
):
    kept, erased = add(project, b"kept"), add(project, b"erased")
    with django_capture_on_commit_callbacks(execute=True):
        with transaction.atomic():
            discard_files(Photo.objects.filter(pk=kept.pk))
            transaction.set_rollback(True)
        discard_files(Photo.objects.filter(pk=erased.pk))
        erased.delete()
        assert contents(store) == [b"erased", b"kept"]
    assert contents(store) == [b"kept"]


def test_tidying_removes_only_old_files_of_ours_that_nothing_uses(project, store, monkeypatch):
    two_days_ago = time.time() - 2 * 86400
    with monkeypatch.context() as then:
        then.setattr(time, "time", lambda: two_days_ago)
        add(project, b"used")
        add(project, b"orphan").delete()
    add(project, b"recent orphan").delete()
    (next(store.iterdir()) / "notes.txt").write_bytes(b"not ours")
    call_command("tidy_files", stdout=io.StringIO())
    assert contents(store) == [b"not ours", b"recent orphan", b"used"]

    project.photos.all().delete()
    with pytest.raises(CommandError, match="may be another's"):
        call_command("tidy_files")
    assert b"used" in contents(store)

from ..helpers import form_data, make_project, saved, submit


def test_a_roof_keeps_its_area_when_another_tab_removed_the_one_before(as_installer, installer):
    arrays = [{"tilt": 10 + width, "area": {"width_m": width, "depth_m": 4}} for width in (5, 6, 7)]
    project = make_project(installer, loads=[], arrays=arrays)
    url = f"/projects/{project.pk}/site/"
    first_tab = form_data(as_installer.get(url)) | {"roof": ["1", "2"], "roof-1-tilt": "30"}
    submit(as_installer, url, roof=["1", "2"])
    conflict = as_installer.post(url, first_tab)
    assert as_installer.post(url, form_data(conflict)).status_code == 302
    assert [(array.tilt, array.area.width_m) for array in saved(project).design.arrays] == [
        (30, 6),
        (17, 7),
    ]

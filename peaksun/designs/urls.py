from django.urls import path

from . import views
from .wizard import (
    cables,
    customer,
    equipment,
    layout,
    loads,
    options,
    review,
    rows,
    shade,
    simulation,
    site,
    survey,
)

urlpatterns = [
    path("projects/new/", customer.new_project, name="project-new"),
    path("projects/import/", views.import_design, name="project-import"),
    path("projects/<int:pk>/", views.open_project, name="project"),
    path("projects/<int:pk>/duplicate/", views.duplicate, name="project-duplicate"),
    path("projects/<int:pk>/archive/", views.archive, {"archived": True}, name="project-archive"),
    path("projects/<int:pk>/restore/", views.archive, {"archived": False}, name="project-restore"),
    path("projects/<int:pk>/update/", views.update_copies, name="project-update"),
    path("projects/<int:pk>/design.json", views.export_design, name="project-export"),
    path("projects/<int:pk>/customer/", customer.view, name="step-customer"),
    path("projects/<int:pk>/site/", site.view, name="step-site"),
    path("projects/<int:pk>/loads/", loads.view, name="step-loads"),
    path("projects/<int:pk>/equipment/", equipment.view, name="step-equipment"),
    path("projects/<int:pk>/review/", review.view, name="step-review"),
    path("projects/<int:pk>/diagram.svg", review.diagram_file, name="project-diagram"),
    path("projects/<int:pk>/shade/", shade.view, name="step-shade"),
    path("projects/<int:pk>/layout/", layout.view, name="step-layout"),
    path("projects/<int:pk>/cables/", cables.view, name="step-cables"),
    path("projects/<int:pk>/simulation/", simulation.view, name="step-simulation"),
    path("projects/<int:pk>/options/", options.view, name="step-options"),
    path("projects/<int:pk>/options/found/", options.results, name="options-found"),
    path("projects/<int:pk>/options/choose/", options.choose, name="options-choose"),
    path("projects/<int:pk>/survey/", survey.view, name="step-survey"),
    path("projects/<int:pk>/photos/", survey.upload_photos, name="photos"),
    path("projects/<int:pk>/photos/<int:photo_pk>.jpg", survey.photo, name="photo"),
    path(
        "projects/<int:pk>/photos/<int:photo_pk>/delete/", survey.delete_photo, name="photo-delete"
    ),
    path("rows/<slug:kind>/", rows.new_row, name="new-row"),
    path("load-rows/", loads.new_rows, name="load-rows"),
]

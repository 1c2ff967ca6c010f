from django.urls import path

from .views import company, compare, costs, customer, files, money, price_editor, project_list, sending, step, tariffs

urlpatterns = [
    path("", project_list.view, name="projects"),
    path("company/", company.view, name="company"),
    path("tariffs/", tariffs.view, name="tariffs"),
    path("tariffs/new/", tariffs.edit, name="tariff-new"),
    path("tariffs/<int:pk>/", tariffs.edit, name="tariff-edit"),
    path("tariffs/<int:pk>/delete/", tariffs.delete, name="tariff-delete"),
    path("projects/<int:pk>/money/", money.view, name="project-money"),
    path("projects/<int:pk>/quotation/", step.view, name="step-quotation"),
    path("projects/<int:pk>/price/", price_editor.view, name="project-price"),
    path("projects/<int:pk>/costs/", costs.view, name="project-costs"),
    path("projects/<int:pk>/issue/", step.issue_quotation, name="project-issue"),
    path("projects/<int:pk>/draft/<str:name>", files.draft, name="draft-file"),
    path("projects/<int:pk>/compare/", compare.view, name="project-compare"),
    path("projects/<int:pk>/add-site/", compare.add_site, name="project-add-site"),
    path("quotations/<int:pk>/email/", sending.email, name="quotation-email"),
    path("quotations/<int:pk>/mark-sent/", sending.mark_sent, name="quotation-mark-sent"),
    path("quotations/<int:pk>/revoke-link/", sending.revoke_link, name="quotation-revoke-link"),
    path("quotations/<int:pk>/new-link/", sending.renew_link, name="quotation-renew-link"),
    path("quotations/<int:pk>/files/<str:name>", files.issued, name="quotation-file"),
    path("q/<slug:token>/", customer.page, name="customer-page"),
    path("q/<slug:token>/quotation.pdf", customer.pdf, name="customer-pdf"),
    path("q/<slug:token>/logo.png", customer.logo, name="customer-logo"),
]

from django.urls import path

from .views import company, privacy

urlpatterns = [
    path("customers/", privacy.search, name="customers"),
    path("customers/export/", privacy.export, name="customer-export"),
    path("customers/erase/", privacy.erase, name="customer-erase"),
    path("quotations/<int:pk>/kept.pdf", privacy.kept_pdf, name="quotation-kept-pdf"),
    path("company/hide-checklist/", company.hide_checklist, name="hide-checklist"),
]

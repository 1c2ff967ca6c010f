from django.apps import AppConfig


class QuotesConfig(AppConfig):
    name = "peaksun.quotes"

from django.apps import AppConfig


class QuotesConfig(AppConfig):
    name = "peaksun.quotes"

    def ready(self) -> None:
        from peaksun.designs.costing import Costing
        from peaksun.designs.designer import Designer

        from .economics import current_costing
        from .pricing import current_pricer

        # Sizing to a budget needs prices, which lie above designs and cannot be imported from
        # there.
        Designer.make_pricer = staticmethod(current_pricer)
        Costing.current = staticmethod(current_costing)

"""The irradiation, shade and temperatures that a design is sized with."""

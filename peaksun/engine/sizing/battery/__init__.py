"""The battery bank, and the inverter that it feeds."""

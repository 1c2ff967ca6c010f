"""The energy balance of each hour: what the sun, the battery, a generator and the grid each do."""

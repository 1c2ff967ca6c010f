"""The calendar, hourly series and units that the rest of the engine counts in."""

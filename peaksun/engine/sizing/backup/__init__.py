"""What keeps the critical loads on when the battery is low: a generator, or shedding."""

"""What a design will do and save. `service` makes the `records` that a quotation stores."""

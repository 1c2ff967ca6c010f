"""The six steps that lead from a customer to a quotation, a module a step."""

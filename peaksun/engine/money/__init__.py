"""The bill of materials, the price, electricity bills and the cash flow."""

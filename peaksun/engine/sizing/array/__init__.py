"""The array: how many modules it needs, where they fit, and what they yield."""

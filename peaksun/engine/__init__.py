"""Peaksun's calculation as a library, with no Django and no database.

A design goes through `selection`, `sizing`, `simulation` and `money`, in that order.
"""

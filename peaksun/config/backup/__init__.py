"""Backups: a zip archive of every table, which loads into either database, in this version or a
later one.
"""

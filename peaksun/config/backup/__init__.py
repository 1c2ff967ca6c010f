"""Backups: a zip archive of every table.

It loads into SQLite or PostgreSQL, in this version of Peaksun or a later one.
"""

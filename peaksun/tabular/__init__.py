"""Tables, numbers and dates, as people save and type them.

An importer takes three steps. `sheets.read_sheets` turns a file's bytes into rows of text.
`finding.find_table` matches the headings to the `Column`s that the importer looks for. The `Table`
that it returns reads a column at a time, and collects what is wrong or unclear for the user.
"""

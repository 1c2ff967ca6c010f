"""Reading what a customer uses from files: load sheets, bills and meters' records.

A load sheet is found by `load_layout` and read by `load_sheet`. Bills and meters' records are found
by `usage_layout`, and `usage` hands each layout to its reader. `proposals` tells what either would
do to a design.
"""

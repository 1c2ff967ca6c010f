"""Where each released name is today. `aliases.py` makes the released names work from this table.

Paths leave out `peaksun.`. The left side is always written as it was released.

    "module": "module"                  the module has moved; "" when its names went several ways
    "module:Name": "Name"               renamed, in the module's present place
    "module:Name": "module:Name"        moved to another module
    "module:Class.member": "member"     a method, property or field is renamed
    "module:Class.member": "module:f"   the member is gone, and `f(instance)` gives its value
    "module:function(name)": "name"     an argument of a function, method or class is renamed

Peaksun's own code, tests and docs use only the right side.
"""

MOVED = {
}

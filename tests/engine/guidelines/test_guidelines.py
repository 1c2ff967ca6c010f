"""A guideline is one object: one file, and one line that lists it."""

import ast
import json
import shutil
import subprocess
import sys

import pytest
from pytest import approx

from peaksun.engine.guidelines import GUIDELINES, Guideline

from ...helpers import ROOT
from ..sizing.round_numbers import ROOF

MADE_UP = """
from dataclasses import replace

from .seiapi import Seiapi


class MadeUp(Seiapi):
    name = "made-up"
    untranslated_label = "Made up"
    systems = ("grid-tied", "grid-battery")
    titles = {"Sample 1": "A sample guideline"}
    citations = replace(Seiapi.citations, derating="Sample 1, §2")

    def publication(self, system):
        return "Sample 1"

    def module_losses(self, dirt, tolerance):
        return {"Everything but heat": 0.5}

    def module_losses_formula(self):
        return "a half"
"""
PROGRAM = """
import json, sys
from peaksun.engine.design import Design
from peaksun.engine.schema import InputError
from peaksun.engine.sizing import size

design = json.load(sys.stdin)
sizing = size(Design.parse(design))
try:
    Design.parse(design | {"system": "off-grid"})
except InputError as error:
    print(json.dumps(sizing.as_data() | {"refusal": str(error)}))
"""


def test_another_guideline_takes_one_file_and_one_line(tmp_path):
    shutil.copytree(ROOT / "peaksun/engine", tmp_path / "peaksun/engine")
    (tmp_path / "peaksun/__init__.py").touch()
    folder = tmp_path / "peaksun/engine/guidelines"
    (folder / "made_up.py").write_text(MADE_UP, encoding="utf-8")
    listing = (folder / "__init__.py").read_text(encoding="utf-8")
    listing = listing.replace("from .paho", "from .made_up import MadeUp\nfrom .paho")
    listing = listing.replace("    Jica(),\n", "    Jica(),\n    MadeUp(),\n")
    (folder / "__init__.py").write_text(listing, encoding="utf-8")

    printed = subprocess.check_output(
        [sys.executable, "-c", PROGRAM],
        input=json.dumps(ROOF | {"method": "made-up"}),
        cwd=tmp_path,
        text=True,
    )
    result = json.loads(printed)
    assert result["array"]["derated_module_w"] == approx(180)  # 400 × 0.9 × 0.5
    assert result["pv_inverter"]["min_w"] == approx(3600)
    working = result["working"]["array.derated_module_w"]
    assert working["formula"] == "rated power × temperature × a half"
    assert working["source"] == "Sample 1, §2"
    assert result["refusal"].endswith("is for grid-tied and grid-battery systems only")


def test_a_guideline_that_leaves_something_unstated_is_refused():
    methods = dict.fromkeys(Guideline.__abstractmethods__, lambda self: None)
    unfinished = type("Unfinished", (Guideline,), methods | {"name": "unfinished"})
    with pytest.raises(TypeError, match=r"Unfinished does not state untranslated_label, systems"):
        unfinished()


@pytest.mark.parametrize("guideline", GUIDELINES.values(), ids=GUIDELINES)
def test_each_kind_of_system_has_a_published_title(guideline):
    for system in guideline.systems:
        assert guideline.publication(system) in guideline.titles


def test_no_other_code_names_a_method():
    naming = set()
    for path in (ROOT / "peaksun").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Constant) and node.value in GUIDELINES:
                naming.add(path.relative_to(ROOT / "peaksun").as_posix())
    own_files = {f"engine/guidelines/{name}.py" for name in GUIDELINES}
    assert naming == own_files | {"released_calls.py"}

"""The order of the wizard's steps, and which step owns what."""

from django.urls import reverse

from peaksun.schema import Problem

from ..document import Design
from ..models import Project

STEP_SLUGS = ("customer", "site", "loads", "equipment", "review", "quotation")
OPTIONAL_PAGES = {
    "survey": "Survey",
    "shade": "Shade and tilt",
    "layout": "Layout",
    "cables": "Cables",
    "simulation": "Simulation",
    "options": "Options",
}
_TO_DO = {
    "site": "Choose a site.",
    "loads": "Add at least one appliance, or start from a preset.",
    "goal": "Give the size wanted, or pick a preset.",
}


def step_titles(design: Design | None) -> dict[str, str]:
    titles = {slug: slug.capitalize() for slug in STEP_SLUGS}
    return titles | ({"loads": "Size"} if design and not design.battery_carries_loads else {})


def step_url(project: Project, slug: str) -> str:
    return reverse(f"step-{slug}", args=[project.pk])


def step_for_subject(subject: str) -> str:
    others = {"goal": "loads", "supply": "customer", "backup": "customer"}
    return subject if subject in ("site", "loads", *OPTIONAL_PAGES) else others.get(subject, "equipment")


def step_of(problem: Problem) -> str:
    if problem.field == "assumptions.daytime_load_wh":
        return "loads"
    if problem.location[:2] in (("site", "obstacles"), ("site", "shaded_hours")):
        return "shade"
    return "layout" if "area" in problem.location else step_for_subject(str(problem.location[0]))


def what_to_do(problem: Problem) -> str:
    """What a design still lacks, in the wizard's words and not the file's."""
    if problem.reason.startswith("can hold"):
        return f"The list {problem.reason}."
    if problem.field == "site.horizontal_psh" and problem.reason.startswith("is required"):
        return "Give the site's twelve monthly values."
    return _TO_DO.get(problem.field) or problem.sentence

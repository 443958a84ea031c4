import re

from closecall.settings import declarations

from helpers import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def settings_rows():
    for each in declarations():
        default = f"`{str(each.default).lower()}`" if each.default != "" else ""
        yield f"| `{each.name}` | {default} | {each.allowed} | {each.meaning} |"


def test_the_settings_page_matches_the_declarations():
    page = (ROOT / "docs/settings.md").read_text("utf-8")
    assert re.findall(r"(?m)^\| `.*", page) == list(settings_rows())


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page, target)

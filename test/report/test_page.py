import os
import shutil
from pathlib import Path

import pytest
from modes import drive
from playwright.sync_api import expect, sync_playwright

from closecall.store import Store

from crashes import Crash
from helpers import SHORT, near_misses, scene_s

MARKUP = "<img src=x onerror=alert(1)><script>alert(2)<\\script>{{7*7}}&amp;"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if not program:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def view(browser, cli):
    """Write and open a report. An error, a dialog or a request fails the test."""
    page, trouble = browser.new_page(offline=True), []
    page.clock.install()
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("dialog", lambda dialog: trouble.append(dialog.message) or dialog.dismiss())
    page.on("request", lambda request: trouble.append(request.url))

    def show(*flags):
        outcome = cli("report", "s.db", "-o", "r.html", *flags)
        assert outcome.status == 0, outcome.err
        page.goto(Path("r.html").absolute().as_uri())
        assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
        return page

    yield show
    page.close()
    assert [each for each in trouble if not str(each).endswith("/r.html")] == []


def test_the_page_gives_the_answer_first_and_the_replay_plays(cli, view):
    near_misses(300).to_csv("a.csv", index=False)
    cli("analyze", "a.csv", "--store", "s.db", *SHORT)
    page = view("--target-km", "1e6")
    assert page.inner_text(".headline") == cli("rate", "s.db").out.splitlines()[2]
    assert page.inner_text(".finding") == cli("evt", "s.db").out.splitlines()[2]
    assert "NOT shown" in page.inner_text("#answer")
    sections = page.eval_on_selector_all("section", "all => all.map(each => each.id)")
    wanted = "answer conflicts margins tail fit methods speeds events mtbf inputs settings reviews"
    assert " ".join(sections) == wanted
    assert page.locator("#fit img").count() == 4

    event = page.locator(".event").first
    at_peak = event.locator("canvas").evaluate("canvas => canvas.toDataURL()")
    expect(event.locator("output")).to_have_text("+0.0 s")
    # On a clock of its own, a busy machine misses nothing.
    page.clock.pause_at(page.evaluate("Date.now() / 1000 + 60"))
    event.get_by_role("button").click()
    page.clock.run_for(1500)
    expect(event.locator("output")).to_contain_text("-3.")
    assert event.locator("canvas").evaluate("canvas => canvas.toDataURL()") != at_peak
    assert page.pdf().startswith(b"%PDF")
    expect(event.locator("output")).to_have_text("+0.0 s")


def test_users_text_stays_text(cli, view):
    near_misses(3, name="<b>&lt;").to_csv(f"{MARKUP}.csv", index=False)
    cli("analyze", f"{MARKUP}.csv", "--store", "s.db", *SHORT)
    peak = cli("peaks", "s.db", "--json").json["peaks"][0]
    reason = "</script></td>" + MARKUP
    cli("peaks", "s.db", "--exclude", peak["id"], "--reason", reason)
    page = view()
    assert MARKUP in page.inner_text("#inputs")
    assert reason in page.inner_text("#reviews")
    assert "<b>&lt;" in page.inner_text("#events")
    assert page.locator("b, img[src=x]").count() == 0


def test_an_empty_store_claims_nothing(view):
    Store(Path("s.db"), write=True).close()
    assert view().inner_text(".headline").startswith("Nothing is shown")


@pytest.mark.parametrize(
    "flags",
    ["--measure ttc", "--measure risk", "--method block-maxima", "--threshold 0.02", "--speed 0-5"],
)
def test_every_kind_of_answer_has_its_page(cli, view, flags, monkeypatch):
    monkeypatch.setattr("closecall.answers.overview.PEAKS", 2)  # each takes an estimate and a plot
    near_misses(150).to_csv("a.csv", index=False)
    scene_s(2.2).to_csv("crash.csv", index=False)
    cli("analyze", "a.csv", "crash.csv", "--store", "s.db", *SHORT)
    assert view(*flags.split()).inner_text(".finding") in cli("evt", "s.db", *flags.split()).out


def test_a_report_never_takes_the_place_of_a_store(cli):
    for name in ("s.db", "other.db"):
        Store(Path(name), write=True).close()
    assert cli("report", "s.db", "-o", "s.db").refused("also uses")
    assert cli("report", "s.db", "-o", "other.db").refused("is a store")
    assert cli("report", "s.db", "-o", "absent/r.html").refused("absent/r.html")
    assert cli("report", "absent.db").refused("no such store")


def test_collisions_lead_the_page_and_replay(cli, view):
    Crash("side", 0).bounce().replace({"other": "<b>x"}).to_csv(f"{MARKUP}.csv", index=False)
    cli("analyze", f"{MARKUP}.csv", "--store", "s.db")
    cli("events", "s.db", "--add", "+0.1", "--type", "side", "--reason", MARKUP)
    page = view()
    assert page.inner_text(".answer p").startswith("2 collisions: 2 confirmed")
    assert MARKUP in page.inner_text("#collisions")
    assert "<b>x" in page.inner_text("#collisions")
    assert page.locator("#collisions canvas").count() == 1
    assert page.locator("b, img[src=x]").count() == 0


def test_takeovers_have_their_rate_and_their_replay(cli, view):
    drive(110, [(20, 90), (100, 111)], hits=[23, 80]).to_csv("a.csv", index=False)
    cli("analyze", "a.csv", "--store", "s.db")
    page = view()
    expect(page.locator("body")).to_contain_text("Automated driving only")
    expect(page.locator("#takeovers")).to_contain_text("2 takeovers in 0.6")
    assert page.locator("#takeovers canvas").count() == 2

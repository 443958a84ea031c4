"""Words that both kinds of scenario study use."""

from closecall.core.numbers import number
from closecall.studies.humans import HUMANS
from closecall.studies.records import StudyRecord

_LATE = "Like the controller, they see a cut-in only once it is in the lane."


def assumed(answer: StudyRecord) -> str:
    """What the simulation takes for granted."""
    if answer.get("outside"):
        return "that the outside simulator is true to life"
    return "a simulation in one dimension with perfect perception"


def who(answer: StudyRecord) -> str:
    """The vehicle under test."""
    name = answer["controller"]
    if name == "outside":
        return "the outside simulator's vehicle"
    return HUMANS.get(name, f"the controller {name}")


def human_rows(
    results: list[str], unit: str, scenario: str, answer: StudyRecord
) -> list[list[str]]:
    """Rows on how the reference drivers fare."""
    where = ", in closecall's simulator" * bool(answer.get("outside"))
    rows = [["UN R157's drivers", f"{unit}{where}: {'; '.join(results)}"]]
    return (rows + [["", _LATE]] * (scenario == "cut-in")) * bool(results)


def case_rows(answer: StudyRecord) -> list[list[str]]:
    """The likeliest events, in SI units."""
    names = [name for name in answer["cases"][0] if name != "course"]
    return [[name.replace("_", " ").capitalize() for name in names]] + [
        [case[n] if isinstance(case[n], str) else number(case[n]) for n in names]
        for case in answer["cases"]
    ]

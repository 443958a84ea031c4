"""A check in words, the same on the terminal and in JUnit."""

from closecall.answers.check import Check, Finding, Verdict
from closecall.answers.rules import COLLISIONS, EVENTS, LIMITS, SHARES
from closecall.core.notes import counted
from closecall.detectors import COLLISION
from closecall.present import event_words
from closecall.present.phrases import place


def _amount(rule: str, value: float, digits: int) -> str:
    if rule in SHARES:
        return f"{100 * value:.{digits}g} %"
    return f"{value:.{digits}g} {LIMITS[rule].unit if rule in LIMITS else 's'}".rstrip()


def sentence(finding: Finding) -> str:
    """What was found, against its limit."""
    rule, value, limit = finding["rule"], finding["value"], finding["limit"]
    if finding["problem"] or value is None:
        return f"{rule}: not judged, as {finding['problem']}"
    if rule in COLLISIONS:
        return f"{rule}: {counted(int(value), 'collision')}"
    if rule in EVENTS:
        return f"{rule}: {counted(int(value), EVENTS[rule].label)}; the limit is {limit:,.0f}"
    # With as many digits as it takes to tell the two apart.
    apart = (n for n in range(3, 17) if _amount(rule, value, n) != _amount(rule, limit, n))
    return f"{rule}: {_amount(rule, value, next(apart, 6))}; the limit is {_amount(rule, limit, 6)}"


def moment(rule: str, each: event_words.Record) -> str:
    """When, how bad, and with what."""
    other = f"{each['object_class']} {each['object_id']}" if each["object_id"] else "nothing seen"
    kind = EVENTS.get(rule)
    if rule in COLLISIONS or kind is COLLISION:
        blame = ", the ego to blame" * bool(each["ego_to_blame"])
        what = f"{each['status']}, {each['type']} at {each['value'] * 3.6:.0f} km/h{blame}"
    elif kind:
        what, other = event_words.size(kind, each), other * kind.has_object
    else:
        what = f"{LIMITS[rule].label} {_amount(rule, each['value'], 3)}"
    what += f", {other}" * bool(other)
    return f"at +{each['since_start']:.1f} s: {what}" + place({**each, "input": ""})


def lines(verdict: Verdict) -> list[str]:
    """An input's verdict, and the reasons if it failed."""
    said = [f"{'pass' if verdict['passed'] else 'FAIL'}  {verdict['input']}"]
    said += [f"      Not assessed: {problem}" for problem in verdict["problems"]]
    for finding in (each for each in verdict["rules"] if not each["passed"]):
        said.append(f"      {sentence(finding)}")
        said += [f"        {moment(finding['rule'], each)}" for each in finding["moments"]]
    return said


def total(check: Check) -> str:
    """The verdict on all inputs."""
    count, failed = len(check["inputs"]), sum(not each["passed"] for each in check["inputs"])
    inputs = counted(count, "input")
    if failed:
        return f"FAILED: {failed:,} of {inputs} broke a rule or could not be judged."
    return f"Passed: {inputs} kept every rule."

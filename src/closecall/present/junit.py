"""A check as JUnit XML: a suite for each input, and a case for each rule."""

from collections.abc import Sequence
from typing import TextIO
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from closecall.answers.check import Check
from closecall.present import check_words


def write_junit(file: TextIO, check: Check) -> None:
    """A broken rule is a failure, and what could not be assessed is an error."""
    root = Element("testsuites", name="closecall")
    for verdict in check["inputs"]:
        suite = SubElement(root, "testsuite", name=_text(verdict["input"]))
        case = _case(suite, "assessed")
        if problems := verdict["problems"]:
            _fail(case, "error", " ".join(problems), problems)
        for finding in verdict["rules"]:
            case = _case(suite, finding["rule"])
            if not finding["passed"]:
                said = check_words.sentence(finding)
                moments = [check_words.moment(finding["rule"], e) for e in finding["moments"]]
                _fail(case, "error" if finding["problem"] else "failure", said, [said, *moments])
        if verdict["warnings"]:
            SubElement(suite, "system-err").text = "\n".join(map(_text, verdict["warnings"]))
    for group in (root, *root):
        for name, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error")):
            group.set(name, str(len(group.findall(f".//{tag}"))))
    ElementTree.indent(root)
    file.write('<?xml version="1.0" encoding="UTF-8"?>\n')
    file.write(ElementTree.tostring(root, "unicode") + "\n")


def _case(suite: Element, name: str) -> Element:
    return SubElement(suite, "testcase", classname=suite.attrib["name"], name=name)


def _fail(case: Element, tag: str, message: str, lines: Sequence[str]) -> None:
    SubElement(case, tag, message=_text(message)).text = "\n".join(map(_text, lines))


def _text(text: str) -> str:
    """XML cannot hold most control characters, even as references, so they are spelt out."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)

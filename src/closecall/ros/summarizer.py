"""The summarizer node: a store in, estimates and the report out."""

import math
import os
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from closecall_ros.msg import CollisionCount, Estimate, Mtbf, Summary
from rclpy.duration import Duration
from rclpy.qos import DurabilityPolicy, QoSProfile
from std_srvs.srv import Trigger

from closecall.answers.evt import TailFits
from closecall.evt import SUPPORTED, Interval, Question
from closecall.measures import CRITICAL
from closecall.report import collision_words as collisions
from closecall.report import mtbf_words as mtbf
from closecall.report import words
from closecall.report.page import write_report
from closecall.ros.node import OK, WARN, BaseNode
from closecall.store import Sample, Store, read_sample
from closecall.support.errors import InputError
from closecall.support.files import refuse_overwrite


class SummarizerNode(BaseNode):
    """Estimates on a timer and on request, even from a store that is being written."""

    def __init__(self) -> None:
        super().__init__("summarizer")
        self._path = Path(self.settings.live.store).expanduser().absolute()
        report = self.settings.summary.report or self._path.with_suffix(".report.html")
        self._report = Path(report).expanduser().absolute()
        refuse_overwrite(self._report, [self._path])
        os.nice(19)  # seconds of fitting and drawing must not delay a frame
        self._problem = ""
        latched = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        self._publisher = self.create_publisher(Summary, "summary", latched)
        self._mtbf = self.create_publisher(Mtbf, "mtbf", latched)
        self._count = self.create_publisher(CollisionCount, "collision_count", latched)
        self.create_service(Trigger, "summarize", self._on_request)
        if self.settings.summary.once:
            self.every(1.0, self._once)  # time for subscribers to be discovered
        elif self.settings.summary.period:
            self.every(self.settings.summary.period, self._summarize)

    def _once(self) -> None:
        said = self._summarize()
        for publisher in (self._count, self._publisher, self._mtbf):
            publisher.wait_for_all_acked(Duration(seconds=1))
        if self._problem:
            raise InputError(self._problem)
        self.get_logger().info(said)
        self.done = True

    def _on_request(self, _: Any, response: Any) -> Any:
        response.message = self._summarize()
        response.success = not self._problem
        return response

    def _summarize(self) -> str:
        summary = Summary(stamp=self.get_clock().now().to_msg(), store=str(self._path))
        count, lines = CollisionCount(stamp=summary.stamp, store=summary.store), []
        try:
            with Store(self._path) as store:
                chosen = self.settings.summary.settings.split()
                samples = [read_sample(store, measure, chosen) for measure in CRITICAL]
                lines = [_count(count, samples[0]), *(_add(summary, sample) for sample in samples)]
                write_report(self._report, store, samples[0], Question())
                summary.report = str(self._report)
                lines.append(f"Wrote {self._report}")
        except (InputError, OSError) as error:
            summary.problem = str(error)
        self._problem = summary.problem
        count.problem = "" if lines else summary.problem
        self._count.publish(count)
        lines += self._publish_mtbf(summary)
        self._publisher.publish(summary)
        return summary.problem or "\n".join(lines)

    def _publish_mtbf(self, summary: Any) -> list[str]:
        same = ("hours", "compared_hours", "kappa", "mtbf_hours", "lower_hours", "upper_hours")
        unknown = dict.fromkeys((*same, "lower_hours_without_independence"), math.nan)
        message, lines = Mtbf(stamp=summary.stamp, store=summary.store, **unknown), []
        try:
            with Store(self._path) as store:
                answer = mtbf.of_store(store, self.settings.summary.settings.split())
        except (InputError, OSError) as error:
            message.problem = str(error)
        else:
            for name in (*same, "warnings", "simulated", "is_bound", "confidence"):
                setattr(message, name, answer[name])
            message.converged = answer["convergence"]["converged"]
            message.lower_hours_without_independence = answer["independence"]["lower_hours_without"]
            if math.isnan(answer["mtbf_hours"]):
                message.problem = "the store holds no comparison of perception with the truth"
            else:
                lines = [mtbf.headline(answer), *answer["warnings"]]
        self._mtbf.publish(message)
        return lines

    def diagnose(self) -> tuple[bytes, str, Mapping[str, object]]:
        """Report whether the store could be read."""
        return WARN if self._problem else OK, self._problem or "ready", {"store": self._path}


def _count(message: Any, sample: Sample) -> str:
    """Put the collisions into the message, and return them in words."""
    counts = collisions.count_stored(sample.collisions, len(sample.recordings))["collision_counts"]
    for name in ("confirmed", "suspected", "ruled_out", "unsearched_recordings"):
        setattr(message, name, counts[name])
    message.searched_recordings = len(sample.recordings) - message.unsearched_recordings
    return collisions.sentence(counts)


def _add(summary: Any, sample: Sample) -> str:
    """Put one measure's estimate into the message, and return it in words."""
    summary.recordings, summary.simulated = len(sample.recordings), sample.simulated
    summary.km, summary.hours = sample.km, sample.hours
    answer = TailFits.of_sample(sample, Question()).answer()
    period = answer["return_period"] if answer["verdict"] == SUPPORTED else asdict(Interval())
    same = ("measure", "verdict", "reason", "peaks", "observed", "confidence")
    summary.estimates.append(
        Estimate(
            **{name: answer[name] for name in same},
            km=period["estimate"],
            lower_km=period["lower"],
            upper_km=period["upper"],
            counting_lower_km=answer["counting"]["lower"],
        )
    )
    return (
        f"{words.basis(answer)}. {words.headline(answer)} {answer['verdict']}: {answer['reason']}"
    )

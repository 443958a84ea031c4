"""The summarizer node: a store in, estimates out."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from closecall_ros.msg import Estimate, Summary
from rclpy.duration import Duration
from rclpy.qos import DurabilityPolicy, QoSProfile
from std_srvs.srv import Trigger

from closecall.errors import InputError
from closecall.events import CRITICAL, severity
from closecall.evt import estimate
from closecall.ros.node import OK, WARN, BaseNode
from closecall.store import Store, read_sample

CONFIDENCE = 0.9


class SummarizerNode(BaseNode):
    """Estimates on a timer and on request, even from a store that is being written."""

    def __init__(self) -> None:
        super().__init__("summarizer")
        self._path = Path(self.settings.live.store).expanduser().absolute()
        self._problem = ""
        latched = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        self._publisher = self.create_publisher(Summary, "summary", latched)
        self.create_service(Trigger, "summarize", self._on_request)
        if self.settings.summary.once:
            self.every(1.0, self._once)  # time for subscribers to be discovered
        elif self.settings.summary.period:
            self.every(self.settings.summary.period, self._summarize)

    def _once(self) -> None:
        words = self._summarize()
        self._publisher.wait_for_all_acked(Duration(seconds=1))
        if self._problem:
            raise InputError(self._problem)
        self.get_logger().info(words)
        self.done = True

    def _on_request(self, _: Any, response: Any) -> Any:
        response.message = self._summarize()
        response.success = not self._problem
        return response

    def _summarize(self) -> str:
        summary = Summary(stamp=self.get_clock().now().to_msg(), store=str(self._path))
        try:
            self._fill(summary)
        except InputError as error:
            summary.problem = str(error)
        self._problem = summary.problem
        self._publisher.publish(summary)
        lines = [f"{summary.km:.1f} km{' of SIMULATED driving' * summary.simulated}"]
        lines += [
            f"{each.measure}: {each.km:.3g} km between collisions ({each.lower_km:.3g} to"
            f" {each.upper_km:.3g}); {each.verdict}: {each.reason}".replace(
                "nan km between collisions (nan to nan); ", ""
            )
            for each in summary.estimates
        ]
        return summary.problem or "\n".join(lines)

    def _fill(self, summary: Any) -> None:
        with Store(self._path) as store:
            chosen = self.settings.summary.settings.split()
            samples = {measure: read_sample(store, measure, chosen) for measure in CRITICAL}
        for measure, sample in samples.items():
            summary.recordings, summary.simulated = sample.recordings, sample.simulated > 0
            summary.km, summary.hours = sample.km, sample.hours
            values, critical = (
                severity(measure, sample.values),
                severity(measure, CRITICAL[measure]),
            )
            result = estimate(
                values, sample.km, critical=critical, censor=True, confidence=CONFIDENCE
            )
            summary.estimates.append(
                Estimate(
                    measure=measure,
                    verdict=result.verdict,
                    reason=result.reason,
                    peaks=len(values),
                    observed=result.observed,
                    confidence=CONFIDENCE,
                    km=result.return_period.estimate,
                    lower_km=result.return_period.lower,
                    upper_km=result.return_period.upper,
                    counting_lower_km=result.counting.lower,
                )
            )

    def diagnose(self) -> tuple[bytes, str, Mapping[str, object]]:
        """Report whether the store could be read."""
        return WARN if self._problem else OK, self._problem or "ready", {"store": self._path}

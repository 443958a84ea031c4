"""A real rclpy node that plays the rest of the vehicle, and listens to closecall's nodes."""

import time

import rclpy
from autoware_perception_msgs.msg import TrackedObjects
from closecall_ros.msg import Peak, Threats
from diagnostic_msgs.msg import DiagnosticArray
from nav_msgs.msg import Odometry
from rcl_interfaces.srv import SetParameters
from rclpy.executors import SingleThreadedExecutor
from rclpy.parameter import Parameter
from rclpy.qos import QoSProfile, ReliabilityPolicy

from closecall.io.messages.builtin import builtin_types

import helpers

PATIENCE = 180.0  # s; a first start compiles, and the summarizer gives way to all else


class Peer:
    def __init__(self, name="peer"):
        self.node = rclpy.create_node(name)
        self._executor = SingleThreadedExecutor()
        self._executor.add_node(self.node)
        self.outlets = {}
        self.threats = self.listen(Threats, "/closecall/threats")
        self.peaks = self.listen(Peak, "/closecall/peaks")
        self._diagnostics = self.listen(DiagnosticArray, "/diagnostics")

    def close(self):
        self._executor.shutdown()
        self.node.destroy_node()

    def listen(self, kind, topic, qos=2000, raw=False):
        heard = []
        self.node.create_subscription(kind, topic, heard.append, qos, raw=raw)
        return heard

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not (found := condition()):
            assert time.monotonic() < deadline, "waited in vain"
            self._executor.spin_once(timeout_sec=0.02)
        return found

    def idle(self, seconds):
        end = time.monotonic() + seconds
        while (left := end - time.monotonic()) > 0:
            self._executor.spin_once(timeout_sec=left)

    def status(self, node, words="", **figures):
        """Wait for diagnostics with some words and figures; older ones may still be on the way."""
        self._diagnostics.clear()

        def found():
            every = (status for array in self._diagnostics for status in array.status)
            own = (s for s in every if s.name.endswith(node) and words in s.message)
            return next((s for s in own if figures.items() <= values(s).items()), None)

        return self.until(found)

    def state(self, name):
        """Wait for the next message in this state."""
        self.idle(0.05)
        seen = len(self.threats)
        return self.until(lambda: next((t for t in self.threats[seen:] if t.state == name), None))

    @property
    def assessed(self):
        return [message for message in self.threats if message.assessed]

    def offer(self, reliable=True, topics=("/odom", "/objects"), wait=True):
        """Make publishers, in place of earlier ones."""
        for outlet in self.outlets.values():
            self.node.destroy_publisher(outlet)
        policy = ReliabilityPolicy.RELIABLE if reliable else ReliabilityPolicy.BEST_EFFORT
        self.outlets = {
            topic: self.node.create_publisher(
                Odometry if "odom" in topic else TrackedObjects,
                topic,
                QoSProfile(depth=1000, reliability=policy),
            )
            for topic in topics
        }
        if wait:
            self.until(lambda: all(self._is_read(topic, policy) for topic in topics))
            self.until(lambda: self.threats)
            self.idle(1.0)  # the other side has to match too

    def _is_read(self, topic, policy):
        # A node subscribes anew when the reliability changes, and misses what comes meanwhile.
        readers = self.node.get_subscriptions_info_by_topic(topic)
        policies = {reader.qos_profile.reliability for reader in readers}
        return policies == {policy} and self.outlets[topic].get_subscription_count()

    def send(self, rows, answered=True):
        """Publish a table, by default frame by frame as the threat node answers."""
        for topic, _, message in helpers.messages(rows):
            if topic in self.outlets:
                before = len(self.assessed)
                data = builtin_types().serialize_cdr(message, message.__msgtype__)
                self.outlets[topic].publish(bytes(data))
                if answered and topic == "/objects":
                    self.until(lambda before=before: len(self.assessed) > before)

    def call(self, kind, service, request):
        client = self.node.create_client(kind, service)
        self.until(client.service_is_ready)
        self.idle(0.3)
        reply = client.call_async(request)
        self.until(reply.done)
        return reply.result()

    def set(self, node, parameters):
        listed = [Parameter(n, value=v).to_parameter_msg() for n, v in parameters.items()]
        request = SetParameters.Request(parameters=listed)
        return self.call(SetParameters, f"/closecall/{node}/set_parameters", request).results[0]


def words(pictures):
    """The texts that the last picture shows."""
    return {m.text for each in pictures[-1:] for m in each.markers if m.ns != "stopped"}


def values(status):
    return {pair.key: pair.value for pair in status.values}

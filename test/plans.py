"""Planned trajectories for tests."""

import numpy as np

from helpers import blank, stamped

TRAJECTORY, PATH = "autoware_planning_msgs/msg/Trajectory", "nav_msgs/msg/Path"


def bend(begins, radius, spacing):
    """From 5 m behind the origin along x, then round to the left."""
    s = np.arange(-5, 85, spacing)
    turned = np.maximum(s - begins, 0) / radius
    return np.minimum(s, begins) + 1j * radius * (1 - np.exp(1j * turned))


def plan_message(time, places, speeds=10.0, typename=TRAJECTORY, frame="map"):
    """As some planners write it: without times or orientations."""
    message = stamped(typename, max(time, 0), frame)
    items = message.poses if typename == PATH else message.points
    for place, speed in zip(places, np.broadcast_to(speeds, len(places)), strict=True):
        item = blank("geometry_msgs/msg/PoseStamped" if typename == PATH else typename + "Point")
        item.pose.position.x, item.pose.position.y = place.real, place.imag
        if typename != PATH:
            item.longitudinal_velocity_mps = speed
        items.append(item)
    return message

"""Watch a car of highway-env with closecall. It needs `pip install highway-env`."""

import gymnasium
import highway_env  # noqa: F401 (it registers the environments)

import closecall


def state(car):
    """Its values by closecall's names. In highway-env, y points to the right."""
    place = {"id": id(car), "x": car.position[0], "y": -car.position[1], "heading": -car.heading}
    return place | {"speed": car.speed, "length": car.LENGTH, "width": car.WIDTH}


config = {"policy_frequency": 10, "simulation_frequency": 10, "vehicles_count": 15}
env, monitor = gymnasium.make("highway-v0", config=config), closecall.Monitor()
env.reset(seed=0)
world, events, over = env.unwrapped, [], False
while not over:
    _, _, crashed, timed_out, _ = env.step(3)  # always faster, so it soon runs into someone
    others = [state(car) for car in world.road.vehicles if car is not world.vehicle]
    now = monitor.update(world.time, state(world.vehicle), others)
    events, over = events + now.events, crashed or timed_out
    print(f"{world.time:4.1f} s  TTC {now.measures['ttc']:.1f} s  BTN {now.measures['btn']:.2f}")
for event in events + monitor.finish():
    print(f"{event['kind']} at {event['time']:.1f} s; the simulator says crashed={crashed}")

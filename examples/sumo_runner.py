"""Make the open runs of a study in SUMO: ``python examples/sumo_runner.py FOLDER``.

It needs ``pip install libsumo``, and nothing of closecall. The vehicle under test is SUMO's ACC.
Each case gets a lane of its own, so that one simulation holds many.
"""

import argparse
import csv
import math
import sys
import tempfile
from pathlib import Path

import libsumo

STEP, AT_ONCE = 0.1, 200
LENGTH, ROAD, FASTEST = 4.5, 10_000, 100.0  # m, m, m/s
HEADER = "case", "result", "impact_speed", "least_gap", "least_ttc"


def write_world(folder, model, braking):
    """Write the lanes and the two types of vehicle, and return SUMO's arguments for them."""
    net, routes = "", ""
    for n in range(AT_ONCE):
        y = 10 * n
        net += (
            f'<edge id="{n}" from="a{n}" to="b{n}"><lane id="{n}_0" index="0" speed="{FASTEST}"'
            f' length="{ROAD}" shape="0,{y} {ROAD},{y}"/></edge>'
            f'<junction id="a{n}" type="dead_end" x="0" y="{y}" incLanes="" intLanes=""/>'
            f'<junction id="b{n}" type="dead_end" x="{ROAD}" y="{y}" incLanes="{n}_0" intLanes=""/>'
        )
        routes += f'<route id="{n}" edges="{n}"/>'
    both = f'length="{LENGTH}" maxSpeed="{FASTEST}" speedDev="0" sigma="0"'
    types = (
        f'<vType id="lead" {both}/>'
        f'<vType id="ego" {both} carFollowModel="{model}" decel="{0.75 * braking}"'
        f' emergencyDecel="{braking}"/>'
    )
    (folder / "net.xml").write_text(f'<net version="1.20">{net}</net>')
    (folder / "routes.xml").write_text(f"<routes>{types}{routes}</routes>")
    return [
        *("-n", str(folder / "net.xml"), "-r", str(folder / "routes.xml")),
        *f"--step-length {STEP} --step-method.ballistic --insertion-checks none".split(),
        *["--collision.action", "none", "--time-to-teleport", "-1", "--xml-validation", "never"],
        *["--no-step-log", "--no-warnings"],
    ]


def lead_speed(case, time):
    """The lead sheds ``speed_drop`` along half a cosine."""
    done = min(time / case["braking_time"], 1) if case["braking_time"] else 1
    return max(case["lead_speed"] - case["speed_drop"] * (1 - math.cos(math.pi * done)) / 2, 0)


def run(cases, world):
    """Yield a row of the outcomes for each case, as its run ends."""
    libsumo.start(["sumo", *world])
    vehicle = libsumo.vehicle
    for n, case in enumerate(cases):
        # SUMO places a vehicle by its front bumper.
        for role, front in (("ego", 10), ("lead", 10 + case["gap"] + LENGTH)):
            speed = str(case[f"{role}_speed"])
            vehicle.add(f"{role}{n}", str(n), role, departPos=str(front), departSpeed=speed)
        vehicle.setMaxSpeed(f"ego{n}", case["ego_speed"])  # its set speed
        vehicle.setSpeedMode(f"lead{n}", 0)
    going, step = {n: [math.inf, math.inf] for n in range(len(cases))}, 0
    while going:
        libsumo.simulationStep()  # the first only puts them on the road
        time, step, present = step * STEP, step + 1, set(vehicle.getIDList())
        for n, least in list(going.items()):
            case, ego, lead = cases[n], f"ego{n}", f"lead{n}"
            row = case["case"], "failed", "", "", ""
            if ego in present and lead in present:
                gap = vehicle.getLanePosition(lead) - LENGTH - vehicle.getLanePosition(ego)
                closing = vehicle.getSpeed(ego) - vehicle.getSpeed(lead)
                least[:] = (
                    min(least[0], gap),
                    min(least[1], gap / closing if closing > 0 else math.inf),
                )
                settled = time >= max(case["min_time"], case["braking_time"]) and closing <= 0.1
                if gap >= 0 and not settled and time < case["max_time"]:
                    vehicle.setSpeed(lead, lead_speed(case, time + STEP))
                    continue
                row = (
                    (case["case"], "crash", closing, "", "")
                    if gap < 0
                    else (case["case"], "safe", "", *least)
                )
                vehicle.remove(ego)
                vehicle.remove(lead)
            del going[n]
            yield row
    libsumo.close()


def main():
    """Append to the outcomes, so that a runner which is stopped loses little."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="that of closecall's --outside")
    parser.add_argument("--model", default="ACC", help="one of SUMO's car-following models")
    parser.add_argument("--braking", type=float, default=6.0, help="the hardest, in m/s²")
    arguments = parser.parse_args()
    with (arguments.folder / "todo.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    cases = [{k: v if k == "case" else float(v) for k, v in row.items()} for row in rows]
    outcomes, failed = arguments.folder / "outcomes.csv", 0
    with tempfile.TemporaryDirectory() as scratch, outcomes.open("a", newline="") as file:
        world, writer = (
            write_world(Path(scratch), arguments.model, arguments.braking),
            csv.writer(file),
        )
        writer.writerow([] if file.tell() else HEADER)  # an empty row ends one that was cut short
        for first in range(0, len(cases), AT_ONCE):
            rows = list(run(cases[first : first + AT_ONCE], world))
            writer.writerows(rows)
            file.flush()
            failed += sum(row[1] == "failed" for row in rows)
    if failed and failed == len(cases):  # or a loop would try them for ever
        sys.exit(f"All {failed} runs failed. See {outcomes}.")
    print(f"Made {len(cases)} runs in SUMO, and added them to {outcomes}.")


if __name__ == "__main__":
    main()

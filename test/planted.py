"""Set what the mining finds against what the simulator planted."""

from closecall.simulate.planted import plant
from closecall.studies.risk import CATEGORIES

from helpers import Run

WITHIN = 3.0  # s


def score(seeds, slots, **options):
    """For each category: the planted, the found, and pairs of planted and found parameters."""
    results = {name: [0, 0, []] for name in CATEGORIES}
    for seed in seeds:
        batches, truth = zip(*plant(seed, slots, **options), strict=True)
        found = Run(batches).result.scenarios
        for name, result in results.items():
            own = [each for each in found if each.category == name]
            planted = [each for each in truth if each.kind == name]
            result[0] += len(planted)
            result[1] += len(own)
            for each in planted:
                near = [one for one in own if abs(one.stamp / 1e9 - each.time) <= WITHIN]
                result[2] += [(each.parameters, CATEGORIES[name].of_scenario(s)) for s in near[:1]]
    return results

"""Load the system under test, and call it the way that it was written."""

import importlib
import importlib.util
import inspect
import math
import sys
import traceback
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from closecall.core.errors import ErrorCode, InputError, first_line
from closecall.core.frames import Bools, Floats
from closecall.studies.humans import Careful, Fuzzy
from closecall.studies.simulator import Controller, Seen, SimulationRules, Start, simulate
from closecall.studies.vehicles import DESIGNS, Acc, Aeb, Pid

BUILT_IN: dict[str, Controller] = {"acc": Acc, "pid": Pid}
BUILT_IN |= {name: partial(Aeb, design) for name, design in DESIGNS.items()}
BUILT_IN |= {"careful": Careful, "fuzzy": Fuzzy}
_FORM = "A controller takes one argument and returns an acceleration in m/s²"


def load_controller(given: str | Callable[..., Any]) -> Controller:
    """Take a built-in name, ``module:object``, ``file.py:object``, or the object itself."""
    if isinstance(given, str) and given in BUILT_IN:
        return BUILT_IN[given]
    name, target = name_of(given), _import(given) if isinstance(given, str) else given
    if not callable(target):
        raise InputError(
            "this is no function or class", f"{_FORM}.", code=ErrorCode.INVALID_SETTING, origin=name
        )
    if not (inspect.isclass(target) or inspect.isfunction(target) or isinstance(target, partial)):
        raise InputError(
            "this is an instance, whose memory would pass from run to run",
            "Name its class, which is made anew for each, or a function.",
            code=ErrorCode.INVALID_SETTING,
            origin=name,
        )
    return _fastest_form(name, target)


def name_of(given: str | Callable[..., Any]) -> str:
    """What results call a controller."""
    return given if isinstance(given, str) else getattr(given, "__name__", "controller")


def _import(name: str) -> Any:
    where, colon, attribute = name.rpartition(":")
    if not colon:
        raise InputError(
            "no such controller",
            f"Give {', '.join(BUILT_IN)} or module:object.",
            code=ErrorCode.NOT_FOUND,
            origin=name,
        )
    file = Path(where)
    folder = str((file.parent if file.suffix == ".py" else Path()).resolve())
    sys.path.insert(0, folder)
    try:
        importlib.invalidate_caches()
        spec = importlib.util.spec_from_file_location(f"_controller_{file.stem}", file)
        if file.suffix == ".py" and spec and spec.loader:
            module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(module)
        else:
            module = importlib.import_module(where)
        return getattr(module, attribute)
    except (Exception, SystemExit) as error:
        raise InputError(
            f"cannot be loaded ({_spell(error)})",
            "Check the name, and that the module imports from this folder.",
            code=ErrorCode.UNREADABLE,
            origin=name,
        ) from None
    finally:
        sys.path.remove(folder)


def _spell(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [f for f in frames if f.filename != __file__ and "importlib" not in f.filename]
    where = f", in {Path(theirs[0].filename).name} line {theirs[0].lineno}" if theirs else ""
    return f"{type(error).__name__}: {first_line(error)}{where}"


class _Users:
    """Calls a function, or instances of a class, and checks what comes back."""

    def __init__(self, name: str, target: Any, form: str) -> None:
        self._name, self._target, self._form = name, target, form
        self._instances: list[Any] = []

    def _new(self) -> Any:
        return self._target() if inspect.isclass(self._target) else self._target

    def keep(self, runs: Bools) -> bool:
        if self._form != "arrays":
            self._instances = [each for each, on in zip(self._instances, runs, strict=False) if on]
        return self._form != "arrays" or not inspect.isclass(self._target)

    def __call__(self, seen: Seen, active: Bools) -> Floats:
        try:
            with np.errstate(all="ignore"):
                command = self._ask(seen, active)
        except (Exception, SystemExit) as error:
            raise InputError(
                f"failed at {seen.time:.2f} s ({_spell(error)})",
                f"{_FORM}; mend it.",
                code=ErrorCode.INVALID_VALUE,
                origin=self._name,
            ) from None
        if not (sound := np.isfinite(command) | ~active).all():
            run = sound.argmin()
            raise InputError(
                f"returned {command[run]} at {seen.time:.2f} s, with gap {seen.gap[run]:.4g} m,"
                f" speed {seen.speed[run]:.4g} m/s and lead speed {seen.lead_speed[run]:.4g} m/s",
                f"{_FORM}, which must be finite; mend it.",
                code=ErrorCode.INVALID_VALUE,
                origin=self._name,
            )
        return command

    def _ask(self, seen: Seen, active: Bools) -> Floats:
        count, clock = len(active), seen[-2:]
        if not self._instances:
            self._instances = [self._new() for _ in range(1 if self._form == "arrays" else count)]
        command = np.zeros(count)
        if self._form == "arrays":
            command[:] = _number(self._instances[0](Seen._make((*np.array(seen[:-2]), *clock))))
            return command
        runs, values = np.flatnonzero(active), np.array(seen[:-2]).T[active]
        rows = values.tolist() if self._form == "numbers" else values[:, :, None]
        make = Seen._make
        answers = [
            self._instances[run](make((*row, *clock)))
            for run, row in zip(runs.tolist(), rows, strict=True)
        ]
        if self._form != "numbers":
            answers = [np.ravel(each) for each in answers]
        command[runs] = _number(answers).reshape(len(runs))
        return command


def _number(value: Any) -> Floats:
    array = np.asarray(value)
    if array.dtype.kind not in "fiu":
        raise TypeError("it returned no number")
    return array.astype(np.float64, copy=False)


def _fastest_form(name: str, target: Any) -> Controller:
    """Give it whole arrays only if a trial shows that its runs then stay independent."""
    gap, speed = np.array([60.0, 8.0, 25.0, 200.0]), np.array([30.0, 12.0, 22.0, 6.0])
    trial = Start(gap, speed, np.array([20.0, 4.0, 25.0, 9.0]), speed + 1, 3.0, 2.0)
    places, errors = {}, []
    for form in ("numbers", "single", "arrays"):
        try:
            outcome = simulate(
                trial, partial(_Users, name, target, form), SimulationRules(0.05, 100)
            )
            places[form] = outcome.distance
        except InputError as error:
            errors.append(error)
    alone = next((form for form in ("numbers", "single") if form in places), None)
    if not alone:
        raise errors[0]
    same = np.allclose(places.get("arrays", math.nan), places[alone], rtol=1e-9)
    return partial(_Users, name, target, "arrays" if same else alone)

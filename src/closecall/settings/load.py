"""Read settings from YAML, flags and ROS parameters, and name what is wrong with them."""

import difflib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from closecall.errors import InputError, first_line
from closecall.settings.declared import Settings, declarations


def load_settings(
    file: Path | None = None,
    overrides: Sequence[str] = (),
    parameters: Mapping[str, Any] | None = None,
) -> Settings:
    """Combine defaults, a YAML file, ``name=value`` flags and ROS parameters. The last wins."""
    given: dict[str, tuple[Any, str]] = {}
    if file is not None:
        for name, value in _flatten(_unwrap_ros(read_yaml(file))):
            if name == "risk.behaviour" and value and isinstance(value, str):
                value = str(file.parent / Path(value).expanduser())
            if name != "use_sim_time":
                given[name] = value, str(file)
    for override in overrides:
        name, equals, value = override.partition("=")
        if not equals:
            raise InputError(f"--set {override}: no value. Write it as --set ego.length=4.5")
        given[name.strip()] = value.strip(), "--set"
    given.update({name: (value, "parameters") for name, value in (parameters or {}).items()})
    return _validate(given)


class _UniqueKeyLoader(yaml.SafeLoader):
    """Refuses a repeated key, where YAML would silently drop the first."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> Any:
        keys = [key.value for key, _ in node.value]
        for index, (key, _) in enumerate(node.value):
            if key.value in keys[:index]:
                raise yaml.MarkedYAMLError(None, None, f"{key.value} stands twice", key.start_mark)
        return super().construct_mapping(node, deep)


def read_yaml(file: Path) -> Mapping[str, Any]:
    """Read a YAML file that holds a mapping."""
    try:
        content = yaml.load(file.read_bytes(), _UniqueKeyLoader)
    except OSError as error:
        raise InputError(f"{file}: {first_line(error)}. Check the path.") from None
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        where = f", line {mark.line + 1}" if mark else ""
        problem = getattr(error, "problem", None) or first_line(error)
        raise InputError(f"{file}{where}: not valid YAML ({problem}). Correct it.") from None
    if not isinstance(content, Mapping | None):
        raise InputError(f"{file}: holds no `name: value` lines. Give a YAML file that does.")
    return content or {}


def _unwrap_ros(content: Mapping[str, Any]) -> Mapping[str, Any]:
    """Accept a ROS parameter file too, so that one file serves both worlds."""
    inner = next(iter(content.values())) if len(content) == 1 else None
    if isinstance(inner, Mapping) and isinstance(inner.get("ros__parameters"), Mapping):
        return dict(inner["ros__parameters"])
    return content


def _flatten(content: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    for group, values in content.items():
        if isinstance(values, Mapping):
            yield from ((f"{group}.{name}", value) for name, value in values.items())
        elif values is not None or group not in Settings.model_fields:
            yield str(group), values


def _validate(given: Mapping[str, tuple[Any, str]]) -> Settings:
    known = {declared.name: declared for declared in declarations()}
    nested: dict[str, dict[str, Any]] = {}
    for name, (value, origin) in given.items():
        if name not in known:
            close = [other for other in known if other.endswith(f".{name}")]
            close = close or difflib.get_close_matches(name, known, 1)
            hint = f"Did you mean {close[0]}? " if close else ""
            raise InputError(
                f"{origin}: there is no setting {name}. {hint}`closecall settings` lists them all."
            )
        group, key = name.split(".")
        nested.setdefault(group, {})[key] = value
    try:
        return Settings.model_validate(nested)
    except ValidationError as error:
        problem = error.errors()[0]
        name = ".".join(map(str, problem["loc"]))
        if name in known:
            value, origin = given[name]
            raise InputError(
                f"{origin}: {name} cannot be {value!r}. Allowed: {known[name].allowed}."
            ) from None
        origin = next(origin for key, (_, origin) in given.items() if key.startswith(name))
        raise InputError(f"{origin}: in {name}, {problem['ctx']['error']}.") from None

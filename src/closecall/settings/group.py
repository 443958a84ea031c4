"""How a setting is declared."""

from typing import Any, get_args

from pydantic import BaseModel, ConfigDict, Field, field_validator


def number(default: float, low: float, high: float, unit: str, meaning: str) -> Any:
    """Declare a number with its range."""
    allowed = f"{low:g} to {high:g} {unit}".rstrip()
    return Field(default, ge=low, le=high, description=meaning, title=allowed)


def text(default: str, meaning: str) -> Any:
    """Declare a text, or one of the choices in its annotation."""
    return Field(default=default, description=meaning)


class Group(BaseModel):
    """Settings that belong together."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True
    )

    @field_validator("*", mode="before")
    @classmethod
    def _as_people_write(cls, value: Any, info: Any) -> Any:
        if isinstance(value, bool) and cls.model_fields[info.field_name].annotation is not bool:
            raise ValueError("not a switch")
        if isinstance(value, str) and get_args(cls.model_fields[info.field_name].annotation):
            return value.strip().lower()
        return value

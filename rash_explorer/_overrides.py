"""Tell a built-in method from a user's, so that no fast path stands in for code that differs."""

from typing import Any, ClassVar


class Unchanged:
    """Remembers the members that this package gave each of its classes."""

    _built_in: ClassVar[dict[str, Any]] = {}

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if cls.__module__.startswith(f"{__package__}."):
            cls._built_in = cls._built_in | dict(vars(cls))


def overrides(value: Unchanged, *names: str) -> bool:
    """Tell whether a subclass, or an assignment, has put other code under any of the names."""
    return any(
        callable(vars(value).get(name))
        or getattr(type(value), name, None) is not value._built_in.get(name)
        for name in names
    )

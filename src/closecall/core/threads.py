"""Overlap the stages of a chain. Items keep their order, so no result depends on timing."""

from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

T = TypeVar("T")
R = TypeVar("R")
_END: Any = object()


def ahead(items: Iterable[T], depth: int = 3) -> Generator[T, None, None]:
    """Draw a few items before they are asked for, in a thread that also closes their source."""
    source = iter(items)
    with ThreadPoolExecutor(1) as pool:
        drawn = deque(pool.submit(next, source, _END) for _ in range(depth))
        try:
            while (item := drawn.popleft().result()) is not _END:
                drawn.append(pool.submit(next, source, _END))
                yield item
        finally:
            for each in drawn:
                each.cancel()
            pool.submit(getattr(source, "close", int))


def mapped(
    function: Callable[[T], R], items: Iterable[T], threads: int
) -> Generator[R, None, None]:
    """Apply a pure function to several items at once."""
    running: deque[Future[R]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        try:
            for item in items:
                running.append(pool.submit(function, item))
                if len(running) > threads:
                    yield running.popleft().result()
            while running:
                yield running.popleft().result()
        finally:
            for each in running:
                each.cancel()

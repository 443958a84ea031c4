"""Local worker processes, any of which may die at any moment.

Each has a pipe of its own, which ends when it does. The standard library's pools share one, and
wait for ever for the rest of a result whose sender was killed.
"""

import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any, TypeVar, cast

T = TypeVar("T")


class WorkerDiedError(Exception):
    """The process ended before its result had arrived."""


class Pool:
    """Runs functions in other processes, until it is stopped."""

    def __init__(self, count: int) -> None:
        # A fork has the libraries loaded already, which saves each worker over a second.
        context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else None)
        self._idle: SimpleQueue[Connection] = SimpleQueue()
        self._workers = []
        for _ in range(count):
            ours, theirs = context.Pipe()
            with theirs:
                process = context.Process(target=_serve, args=[theirs], daemon=True)
                process.start()
            self._workers.append((process, ours))
            self._idle.put(ours)
        self._threads = ThreadPoolExecutor(count)

    def submit(self, work: Callable[[], T]) -> "Future[T]":
        """Queue the work for the next free process."""
        return self._threads.submit(self._ask, work)

    def _ask(self, work: Callable[[], T]) -> T:
        pipe = self._idle.get()
        try:
            pipe.send(work)
            result, error, trace = pipe.recv()
        except (EOFError, OSError):
            raise WorkerDiedError from None
        finally:
            self._idle.put(pipe)
        if error:
            raise error from RuntimeError(trace)
        return cast("T", result)

    def stop(self) -> None:
        """End the processes at once, whatever they are doing."""
        for process, _ in self._workers:
            process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process, pipe in self._workers:
            process.join()
            pipe.close()


def _serve(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_follow_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            pipe.send(_attempt(pipe.recv()))


def _attempt(work: Callable[[], T]) -> tuple[T | None, Exception | None, str]:
    try:
        return work(), None, ""
    except Exception as error:
        return None, error, traceback.format_exc()


def _follow_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)

"""Loads the compiled module, and runs its calls so that Python can interrupt them."""

import logging
import os
import queue
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

try:
    from .lib import _native as native
except ImportError as error:
    raise ImportError(
        f"meant cannot load a system library ({error}). On Debian or Ubuntu:\n"
        " sudo apt-get install libdeflate-dev libfmt-dev libfst-dev libhwy-dev libicu-dev"
        " libkissfft-dev libmpg123-dev libsndfile1-dev libsoxr-dev libtbb-dev libutf8proc-dev"
        " nettle-dev"
    ) from error

__all__ = ["Call", "PathLike", "Progress", "encoded", "logger", "logging_listener", "native"]

PathLike = str | os.PathLike[str]
Progress = Callable[[str, int, int], object]
Result = TypeVar("Result")

logger = logging.getLogger("meant")


def encoded(path: PathLike | None) -> bytes:
    return b"" if path is None else os.fsencode(path)


def logging_listener() -> native.Listener:
    listener = native.Listener()
    listener.on_note = lambda message: logger.warning("%s", message)
    return listener


class Call:
    """Works on another thread, since Python handles signals only between its own instructions."""

    def __init__(self, progress: Progress | None = None, threads: int = 0) -> None:
        self._control = native.Call(threads)
        # Functions for the caller's thread, and then None.
        self._errands: queue.SimpleQueue[Callable[[], object] | None] = queue.SimpleQueue()
        self.listener = logging_listener()
        if progress is not None:
            errands = self._errands
            self.listener.on_progress = lambda task, done, total: errands.put(
                lambda: progress(task, done, total)
            )

    def run(self, work: Callable[[], Result]) -> Result:
        """If the wait or the progress function raises, the work stops first."""
        outcome: Future[Result] = Future()

        def run_to_the_end() -> None:
            try:
                self._control.run(lambda: outcome.set_result(work()))
            except BaseException as error:
                outcome.set_exception(error)
            self._errands.put(None)

        worker = threading.Thread(target=run_to_the_end, name="meant")
        try:
            worker.start()
            while (errand := self._errands.get()) is not None:
                errand()
        except BaseException:
            self._control.cancel()
            raise
        finally:
            if worker.is_alive():
                worker.join()
        return outcome.result()

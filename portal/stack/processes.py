"""Child processes that are watched, and that end with their parent."""

import ctypes
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

PR_SET_PDEATHSIG = 1
START_SECONDS = 120
STOP_SECONDS = 15
MAX_RESTARTS_A_MINUTE = 3


class StackError(Exception):
    """The registry cannot run. The message is a sentence for the operator."""


@dataclass
class Service:
    """A server that runs for the length of a `with` block."""

    name: str
    command: Sequence[str | Path]
    log: Path
    stop_signal: signal.Signals = signal.SIGTERM
    # With its parent killed, nobody would end a polite shutdown that hangs.
    orphan_signal: signal.Signals = signal.SIGKILL
    options: dict[str, Any] = field(default_factory=dict)
    _restarts: list[float] = field(default_factory=list, init=False)

    def __enter__(self) -> Self:
        self._start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._process.send_signal(self.stop_signal)
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(STOP_SECONDS)
        self._kill_remains()

    def wait_until(self, is_ready: Callable[[], bool]) -> None:
        deadline = time.monotonic() + START_SECONDS
        while not is_ready():
            if self._process.poll() is not None or time.monotonic() > deadline:
                raise self._failure("did not start")
            time.sleep(0.05)

    def revive(self) -> bool:
        """Start it again if it has died, and say whether it had."""
        if self._process.poll() is None:
            return False
        now = time.monotonic()
        self._restarts = [*(moment for moment in self._restarts if now - moment < 60), now]
        if len(self._restarts) > MAX_RESTARTS_A_MINUTE:
            raise self._failure("keeps stopping")
        self._kill_remains()
        self._start()
        return True

    def _start(self) -> None:
        libc = ctypes.CDLL(None) if sys.platform == "linux" else None

        def stop_with_parent() -> None:
            if libc:
                libc.prctl(PR_SET_PDEATHSIG, self.orphan_signal.value)

        with self.log.open("ab") as log:
            self._process = subprocess.Popen(
                self.command,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                # Out of reach of Ctrl-C, so that the servers stop in order, the database last.
                start_new_session=True,
                preexec_fn=stop_with_parent,
                **self.options,
            )

    def _kill_remains(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()

    def _failure(self, what: str) -> StackError:
        lines = self.log.read_text(errors="replace").strip().splitlines() or ["nothing"]
        return StackError(f"The {self.name} {what}. Its log, {self.log}, ends with: {lines[-1]}")

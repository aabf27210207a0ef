"""Times builds that take short turns on the machine, so that all meet the same changes in its speed."""

import os
import select
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, suppress


def members(session):
    """Not just a process group: Ninja gives each command its own."""
    for pid in map(int, filter(str.isdigit, os.listdir("/proc"))):
        with suppress(ProcessLookupError, PermissionError):
            if os.getsid(pid) == session:
                yield pid


def signal_all(session, number):
    """Goes round until a round finds no new process."""
    done = set()
    while found := set(members(session)) - done:
        for pid in found:
            with suppress(ProcessLookupError):
                os.kill(pid, number)
        done |= found


class Build:
    """The commands of one tool, which run one after another."""

    def __init__(self, tool, commands):
        self.tool, self.waiting = tool, list(commands)
        self.process, self.seconds = None, 0.0

    def __enter__(self):
        self.output = tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace")
        return self

    def __exit__(self, *error):
        if self.process:
            signal_all(self.process.pid, signal.SIGKILL)
            self.process.wait()
        self.output.close()

    def is_done(self):
        return not self.process and not self.waiting

    def take_turn(self, limit):
        """Runs until the command in hand ends, or for at most `limit` seconds."""
        if self.process:
            signal_all(self.process.pid, signal.SIGCONT)
        else:
            self.start(*self.waiting.pop(0))
        start = time.perf_counter()
        handle = os.pidfd_open(self.process.pid)
        ended = select.select([handle], [], [], limit)[0]
        os.close(handle)
        if not ended:
            signal_all(self.process.pid, signal.SIGSTOP)
        self.seconds += time.perf_counter() - start
        if ended:
            self.finish()

    def start(self, words, environment):
        self.process = subprocess.Popen(
            [str(word) for word in words],
            cwd=self.tool.folder,
            env={**os.environ, **environment},
            stdin=subprocess.DEVNULL,
            stdout=self.output,
            stderr=self.output,
            start_new_session=True,
        )

    def finish(self):
        process, self.process = self.process, None
        if process.wait():
            self.output.seek(0)
            sys.exit(f"{self.output.read()[-6000:]}\n{self.tool.title} failed in {self.tool.folder}")


def run(commands, turn=0):
    """Runs each tool's commands, and returns the seconds for which each had the machine.

    While one tool has its `turn` of so many seconds, the others are stopped, as by Ctrl-Z.
    With 0, each command runs to its end.
    """
    with ExitStack() as stack:
        builds = [stack.enter_context(Build(*entry)) for entry in commands.items()]
        while busy := [build for build in builds if not build.is_done()]:
            for build in busy:
                build.take_turn(turn * build.tool.turn if turn and len(busy) > 1 else None)
        return {build.tool: build.seconds for build in builds}

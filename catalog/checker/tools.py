"""Runs other programs."""

import os
import shlex
import subprocess
from pathlib import Path
from typing import Mapping, Sequence

from . import Failure


def run(
    command: Sequence[str | Path],
    folder: Path,
    variables: Mapping[str, str] | None = None,
    timeout: int | None = None,
) -> str:
    """Returns what the program printed, and fails if the program does."""
    words = [str(word) for word in command]
    try:
        result = subprocess.run(
            words,
            cwd=folder,
            env={**os.environ, **(variables or {})},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            errors="replace",
            timeout=timeout,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise Failure(f"{shlex.join(words)}: {error}") from error
    if result.returncode != 0:
        tail = "\n".join(result.stdout.splitlines()[-25:])
        raise Failure(f"{shlex.join(words)} ended with {result.returncode} in {folder}:\n{tail}")
    return result.stdout

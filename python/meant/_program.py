"""The `meant` command, which the package holds."""

import os
import signal
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

from ._library import logger, native

PROGRAM = Path(__file__).with_name("bin") / "meant"


def fetch(name: str = "whisper-small", *, revision: str = "main") -> Path:
    """Downloads the models named, or "auto", unless they are there. Returns the last one's folder.

    Nothing else in the package uses a network.
    """
    command = [str(PROGRAM), "fetch", f"--revision={revision}", "--", name]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as program:
        assert program.stdout is not None and program.stderr is not None
        message = ""
        try:
            for line in program.stderr:
                message = line.decode(errors="replace").strip().removeprefix("meant: ")
                logger.warning("%s", message)
            folder = program.stdout.read()
        except BaseException:
            program.kill()
            raise
    if program.returncode != 0:
        raise native.Error(message)
    return Path(os.fsdecode(folder).splitlines()[-1])


def main() -> NoReturn:
    # Python ignores this signal, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(PROGRAM, ["meant", *sys.argv[1:]])

"""Plays recordings to `meant transcribe`, each with a pause after it.

usage: live_wait.py WAV... -- MEANT transcribe FLAG...

For each, it prints the seconds from the end of the pause to the text; and the seconds that the text
takes if the recording and its pause come all at once, so that nothing can be done beforehand.
"""

import subprocess
import sys
import time
import wave
from typing import IO

import numpy as np

RATE = 16000
PAUSE_SECONDS = 1
BLOCK = RATE // 50


def with_pause(path: str) -> np.ndarray:
    """Up to its last loud moment; then faint noise, until just after the pause has run out."""
    with wave.open(path) as file:
        samples = np.frombuffer(file.readframes(file.getnframes()), np.int16)
    levels = samples[: len(samples) // BLOCK * BLOCK].reshape(-1, BLOCK).astype(float).std(axis=1)
    end = BLOCK * (1 + np.flatnonzero(levels > levels.max() / 7)[-1])
    pause = np.random.default_rng(1).normal(0, levels.min(), int(RATE * (PAUSE_SECONDS + 0.1)))
    return np.concatenate([samples[:end], pause.astype(np.int16)])


def wait_for(samples: np.ndarray, sound: IO[bytes], text: IO[bytes], *, paced: bool) -> float:
    start = time.monotonic()
    for first in range(0, len(samples), BLOCK):
        if paced:
            time.sleep(max(0, start + first / RATE - time.monotonic()))
        sound.write(samples[first : first + BLOCK].tobytes())
    played = time.monotonic() if paced else start
    if not text.readline():
        sys.exit("live_wait.py: meant has stopped")
    return time.monotonic() - played


def main(paths: list[str], command: list[str]) -> None:
    live = [*command, "--raw-rate", str(RATE), "--pause", str(PAUSE_SECONDS), "-"]
    for path in paths:
        samples = with_pause(path)
        with subprocess.Popen(live, 0, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as meant:
            assert meant.stdin
            assert meant.stdout
            # The first is only to load the models.
            waits = [
                wait_for(samples, meant.stdin, meant.stdout, paced=paced)
                for paced in [False, True, False]
            ]
        print(f"{waits[1]:.3f} {waits[2]:.3f}")


if __name__ == "__main__":
    split = sys.argv.index("--")
    main(sys.argv[1:split], sys.argv[split + 1 :])

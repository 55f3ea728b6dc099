"""Plays recordings end to end to `meant dictate`, 3 s apart, and says what came of each.

usage: played.py WAV... -- MEANT dictate FLAG...

For each recording, it prints its name and then the sentences and [commands] that ended in its time.
Those of another folder are brought to the first one's level. A pause holds their own background.
"""

import bisect
import subprocess
import sys
import wave
from pathlib import Path

import numpy as np

RATE = 16000
GAP_SECONDS = 3
BLOCK = RATE // 5


def samples_of(path: str) -> np.ndarray:
    with wave.open(path) as file:
        return np.frombuffer(file.readframes(file.getnframes()), np.int16).astype(float)


def blocks_of(samples: np.ndarray) -> np.ndarray:
    return np.lib.stride_tricks.sliding_window_view(samples, BLOCK)[:: BLOCK // 10]


def background(samples: np.ndarray, seconds: float) -> np.ndarray:
    """Noise with the spectrum of the quietest moment."""
    blocks = blocks_of(samples)
    quietest = blocks[blocks.std(axis=1).argmin()]
    noise = np.random.default_rng(1).normal(0, BLOCK**-0.5, int(seconds * RATE) + BLOCK - 1)
    return np.convolve(noise, (quietest - quietest.mean()) * np.hanning(BLOCK) * 1.6, "valid")


def main(paths: list[str], command: list[str]) -> None:
    parts, ends = [], [0.0]
    level = blocks_of(samples_of(paths[0])).std(axis=1).max()
    for path in paths:
        samples = samples_of(path)
        if Path(path).parent != Path(paths[0]).parent:
            samples *= level / blocks_of(samples).std(axis=1).max()
        gap = background(samples, GAP_SECONDS)
        parts += [gap[: len(gap) // 2], samples, gap[len(gap) // 2 :]]
        ends.append(ends[-1] + (len(samples) + len(gap)) / RATE)
    sound = np.concatenate(parts).clip(-32767, 32767).astype("<i2").tobytes()
    live = [*command, "--print", "--raw-rate", str(RATE), "-"]
    printed = subprocess.run(live, input=sound, stdout=subprocess.PIPE, check=True).stdout.decode()
    texts: list[list[str]] = [[] for _ in paths]
    for line in printed.splitlines():
        _, end, text = line.split("\t")
        texts[min(bisect.bisect(ends, float(end) - 0.5), len(paths)) - 1].append(text)
    for path, heard in zip(paths, texts, strict=True):
        print(Path(path).stem, *heard)


if __name__ == "__main__":
    split = sys.argv.index("--")
    main(sys.argv[1:split], sys.argv[split + 1 :])

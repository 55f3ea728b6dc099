"""What the page's stream costs in a quiet room, and how soon it shows words.

usage: listening.py MEANT PROFILE WAV...

Prints `work<tab>ours<tab>peer<tab>target` lines. The room is simulated: drifting noise and mains
hum, with a faint tick every few seconds. Its hour is played at PACE times its speed.
"""

import base64
import contextlib
import json
import os
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from played import RATE, background, blocks_of, samples_of
from websockets.sync.client import connect

PAGE_RATE = 48000
PACE = 30
MINUTES = int(os.environ.get("MINUTES", "60"))


class Stream:
    """As the page opens it."""

    def __init__(self, socket: Any, rate: int) -> None:
        self.socket, self.rate, self.sent = socket, rate, 0.0
        self.events: list[tuple[float, dict[str, Any]]] = []
        audio = {"input": {"format": {"type": "audio/pcm", "rate": rate}}}
        self.send("session.update", session={"audio": audio, "meant": {"mode": "awake"}})
        threading.Thread(target=self.listen, daemon=True).start()

    def listen(self) -> None:
        for text in self.socket:
            self.events.append((self.sent, json.loads(text)))

    def send(self, kind: str, **fields: object) -> None:
        self.socket.send(json.dumps({"type": kind, **fields}))

    def play(self, samples: np.ndarray, pace: float) -> None:
        start, block = time.monotonic(), self.rate // 10
        for first in range(0, len(samples), block):
            time.sleep(max(0, start + (first + block) / self.rate / pace - time.monotonic()))
            part = samples[first : first + block].astype("<i2")
            self.send("input_audio_buffer.append", audio=base64.b64encode(part.tobytes()).decode())
            self.sent += len(part) / self.rate

    def finish(self) -> list[tuple[float, dict[str, Any]]]:
        """The events with words, each after the seconds of audio that had been sent."""
        self.send("input_audio_buffer.commit")
        while not self.events or self.events[-1][1]["type"] != "meant.finished":
            time.sleep(0.01)
        events, self.events = self.events, []
        return [(sent, event) for sent, event in events if event.get("text")]


@contextlib.contextmanager
def serving(meant: str, profile: str) -> Iterator[tuple[Path, str]]:
    with tempfile.TemporaryDirectory() as home:
        command = [meant, "serve", "--port", "0", "--home", home, "--profile", profile]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            assert server.stdout
            try:
                address = server.stdout.readline().strip().replace("http", "ws")
                yield Path(f"/proc/{server.pid}"), address + "api/realtime"
            finally:
                server.kill()


def cpu_seconds(process: Path) -> float:
    fields = (process / "stat").read_text().split()
    return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")


def megabytes(process: Path) -> int:
    return int((process / "statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") >> 20


def quiet_minute(seed: int) -> np.ndarray:
    random = np.random.default_rng(seed)
    seconds = np.arange(60 * PAGE_RATE) / PAGE_RATE
    spectrum = np.fft.rfft(random.normal(size=len(seconds)))
    noise = np.fft.irfft(spectrum / np.sqrt(1 + np.arange(len(spectrum)) / 3000))
    room = 25 * noise / noise.std() * (1 + 0.15 * np.sin(2 * np.pi * seconds / 20))
    room += 15 * np.sin(2 * np.pi * 50 * seconds)
    length = PAGE_RATE // 10
    for start in random.integers(0, len(room) - length, 8):
        room[start : start + length] += random.normal(0, 200, length) * 0.998 ** np.arange(length)
    return np.asarray(room)


def main(meant: str, profile: str, *paths: str) -> None:
    with serving(meant, profile) as (process, address):
        with connect(address, proxy=None) as socket:
            stream, waits = Stream(socket, RATE), []
            for samples in map(samples_of, paths):
                levels = blocks_of(samples).std(axis=1)
                onset = int(np.argmax(levels > np.sqrt(levels.min() * levels.max())))
                start = stream.sent + 1 + 0.02 * onset
                stream.play(np.concatenate([background(samples, 1), samples]), pace=1)
                waits.append(stream.finish()[0][0] - start)
        print(f"Seconds to the first words: median\t{statistics.median(waits):.2f}\t1\tabout 1")
        print(f"  the longest of {len(waits)}\t{max(waits):.2f}\t1\t")

        with connect(address, proxy=None) as socket:
            stream, before, sizes = Stream(socket, PAGE_RATE), cpu_seconds(process), []
            for minute in range(MINUTES):
                stream.play(quiet_minute(minute), PACE)
                sizes.append(megabytes(process))
            words = sum(len(event["text"].split()) for _, event in stream.finish())
            spent = cpu_seconds(process) - before
        print(f"CPU s in a quiet room, beside its length\t{spent:.1f}\t{60 * MINUTES}\tunder 0.03")
        print(f"  words heard in it\t{words}\t0\tnone")
        print(f"  memory at its end, MB, beside its first minute\t{sizes[-1]}\t{sizes[0]}\tabout 1")


if __name__ == "__main__":
    main(*sys.argv[1:])

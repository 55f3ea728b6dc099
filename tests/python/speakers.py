"""Someone with a mouse and a simulated voice, to whom the mishaps of mishaps.js happen."""

import base64
import functools
import tempfile
import wave
from pathlib import Path

import numpy as np
from browsers import button
from conftest import say
from playwright.sync_api import expect

RATE = 16000


def samples_of(path):
    with wave.open(str(path)) as file:
        return np.frombuffer(file.readframes(file.getnframes()), "<i2")


@functools.cache
def spoken(text, voice="rms"):
    with tempfile.TemporaryDirectory() as folder:
        return samples_of(say(text, Path(folder) / "said.wav", voice=voice))


def hiss(seconds=1.5):
    return np.random.default_rng(1).normal(0, 15, int(seconds * RATE))


def tap():
    sound, length = hiss(), RATE // 12
    burst = np.random.default_rng(2).normal(0, 5000, length) * np.exp(-np.arange(length) / 250)
    sound[RATE // 2 : RATE // 2 + length] += burst
    return sound


def takes_in(folder):
    """By length, which is how a Speaker tells recordings apart. A length twice fails."""
    takes = [
        (len(samples_of(file)), file.with_suffix(".txt").read_text().strip())
        for file in sorted(folder.glob("*.wav"))
    ]
    assert len(dict(takes)) == len(takes), takes
    return dict(takes)


class Speaker:
    def __init__(self, page, server):
        self.page, self.home, self.lengths = page, server.home, set()
        self.questions = []
        page.add_init_script(path=Path(__file__).with_name("mishaps.js"))
        page.on("dialog", self.leave_anyway)
        page.goto(server.address)

    def leave_anyway(self, question):
        self.questions.append(question.type)
        question.accept()

    def suffer(self, **mishaps):
        self.page.evaluate("changes => void Object.assign(mishaps, changes)", mishaps)

    def rest(self):
        """Long enough for the next press to be a new one."""
        self.page.evaluate("mishaps.skippedMs += 1000")

    def press(self, *names):
        for name in names:
            self.rest()
            switch = self.page.get_by_role("switch", name=name)
            button(self.page, name).or_(switch).click()

    def prepare(self, sound=None):
        """By default, the prompt. Returns the recording's length, which no other has."""
        if sound is None:
            expect(self.page.locator("#prompt")).not_to_be_empty()
            sound = spoken(self.page.locator("#prompt").inner_text())
        while len(sound) in self.lengths:
            sound = np.append(sound, sound[len(sound) % 100])
        self.lengths.add(len(sound))
        self.suffer(sound=base64.b64encode(sound.astype("<i2").tobytes()).decode())
        return len(sound)

    def start(self, sound=None):
        toggle = self.page.locator("#record-toggle")
        expect(toggle).to_be_enabled()
        length = self.prepare(sound)
        self.press(toggle.inner_text())
        return length

    def record(self, sound=None):
        length = self.start(sound)
        self.press("Stop")
        return length

    def listen(self):
        """Under Speak, with nothing said yet."""
        self.prepare(hiss(0.5))
        self.press("Start speaking")
        self.reads("listen-status", "Listening")

    def make(self, sound, pause=7):
        """The pause is long enough to end any sentence."""
        whole = np.concatenate([sound, hiss(pause)]).astype("<i2")
        self.page.evaluate(
            "sound => mishaps.hear(sound)", base64.b64encode(whole.tobytes()).decode()
        )

    def say(self, *texts, voice="rms"):
        for text in texts:
            self.make(spoken(text, voice))

    def reads(self, part, text):
        expect(self.page.locator(f"#{part}")).to_contain_text(text)

    def kept(self):
        return takes_in(self.home / "recordings")

    def binned(self):
        return takes_in(self.home / "deleted-takes")

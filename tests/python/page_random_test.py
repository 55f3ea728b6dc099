"""Seeded random presses, reloads and faults. Nothing may be lost, and the page must tell the truth.

MEANT_SEEDS=N tries the first N seeds.
"""

import contextlib
import os
import random

import pytest
from conftest import serving
from playwright.sync_api import expect
from speakers import Speaker, hiss, spoken, tap

pytest_plugins = ["browsers"]

STEPS = 150
# Any other button has 1. Those with 0 take long, or would end the test's own bookkeeping.
WEIGHTS = {"record-toggle": 9, "edit-phrases": 9, "go-record": 2, "go-improve": 2, "go-learn": 0.2}
WEIGHTS |= dict.fromkeys(
    ["scan-toggle", "learn-toggle", "go-speak", "learn-speak", "export", "erase"], 0
)
WEIGHTS |= dict.fromkeys(["go-people", "own-words", "add-files", "Edit words"], 0)
BUTTONS = """[...(document.querySelector("dialog[open]") ?? document).querySelectorAll("button")]
  .filter((each) => each.offsetParent && !each.closest(".keyboard"))"""
# The page has done all that it can without the test.
IS_AT_REST = """() => mishaps.requests === 0 && (mishaps.waiting.length > 0 ||
  document.querySelector("dialog[open]") || !document.querySelector("[aria-disabled]"))"""


class Monkey:
    def __init__(self, page, home, seed, servers):
        self.page, self.home, self.servers = page, home, servers
        self.random = random.Random(seed)
        self.server = servers.enter_context(serving(home, "--pretrained", "none"))
        self.speaker = Speaker(page, self.server)
        # By length, the text of each recording that was made, and has not been given up.
        self.owed = {}
        self.being_made = self.last_made = None
        # The texts whose takes the speaker may have sent to the bin; and the flawed recordings.
        self.doubted_texts, self.flawed = set(), set()
        self.typed, self.unsaved_words = set(), set()
        self.made = self.moments_unsaved = 0

    def text(self, part):
        return self.page.locator(f"#{part}").text_content()

    def is_shown(self, part):
        return self.page.locator(f"#{part}").is_visible()

    def settle(self):
        for _ in range(2):
            self.page.wait_for_function(IS_AT_REST, polling=10)
            self.page.wait_for_timeout(15)
        if self.being_made and self.text("record-toggle") == "Stop":
            self.being_made["has_begun"] = True
        elif self.being_made and self.being_made["has_begun"]:
            self.last_made, self.made = self.being_made["length"], self.made + 1
            self.owed[self.last_made] = self.being_made["text"]
            self.being_made = None

    def prepare_recording(self):
        text = self.text("prompt")
        flaw = self.random.choice([None, None, None, None, tap, hiss])
        length = self.speaker.prepare(flaw() if flaw else spoken(text))
        self.being_made = {"length": length, "text": text, "has_begun": False}
        if flaw:
            self.flawed.add(length)
        if self.text("record-toggle") == "Record again":
            self.doubted_texts.add(text)

    def note_consent(self):
        """What a Yes to the open question gives up."""
        title = self.text("question-title")
        if title == "Delete this recording?":
            self.doubted_texts.add(self.text("question-text"))
        elif title == "Drop your changes?":
            self.typed -= self.unsaved_words
        else:
            given_up = self.speaker.binned() if title == "Empty the bin?" else [self.last_made]
            self.owed = {each: text for each, text in self.owed.items() if each not in given_up}

    def press(self):
        names = self.page.evaluate(
            BUTTONS
            + ".map((each) => (each.ariaDisabled ? 'busy ' : '') + (each.id || each.innerText))"
        )
        (place,) = self.random.choices(range(len(names)), [WEIGHTS.get(name, 1) for name in names])
        starts = self.text("record-toggle") in ("Start recording", "Record again")
        if names[place] == "record-toggle" and starts and self.text("prompt"):
            self.prepare_recording()
        if names[place] == "question-yes":
            self.note_consent()
        self.speaker.rest()
        target = self.page.evaluate_handle(f"{BUTTONS}[{place}]").as_element()
        if target:
            target.click(force=True, click_count=self.random.choice([1, 1, 2]))

    def type_or_escape(self):
        if self.is_shown("editor") and self.random.random() < 0.8:
            word = "".join(self.random.choices("abdeilmnot", k=8))
            self.page.locator("#editor-text").focus()
            self.page.keyboard.press("Control+End")
            self.page.keyboard.insert_text(f"\nTell {word}\n")
            self.typed.add(word)
            self.unsaved_words.add(word)
        else:
            self.page.keyboard.press("Escape")

    def reload(self):
        asked = len(self.speaker.questions)
        is_recording = self.page.locator("[data-hold]").count() > 0
        self.page.reload()
        assert len(self.speaker.questions) > asked or not is_recording
        self.being_made = None
        self.page.locator("section:visible").wait_for()

    def break_server(self):
        route = self.random.choice(["", "add-take", "phrases", "restore", "prompt"])
        if self.text("record-toggle") == "Stop":
            route = "add-take"
        fault = self.random.choice(["down", "full", "loses reply", "slow"])
        self.speaker.suffer(server={route: fault})

    def restart_server(self):
        self.server.kill()
        flags = ("--pretrained", "none", "--port", self.server.port)
        self.server = self.servers.enter_context(serving(self.home, *flags))

    def break_microphone(self):
        if not self.page.locator("[data-hold]").count():
            return self.speaker.suffer(microphone=self.random.choice(["asks", "NotFoundError"]))
        self.flawed.add(self.being_made["length"])
        self.page.evaluate(
            self.random.choice(["mishaps.tracks.at(-1).stop()", "mishaps.context.suspend()"])
        )
        expect(self.page.locator("[data-hold]")).to_have_count(0)

    def mend(self):
        self.speaker.suffer(server={}, microphone="")
        self.page.evaluate("mishaps.answer()")

    def step(self):
        """Faults are likeliest just when they could do harm."""
        toggle = self.text("record-toggle")
        self.moments_unsaved += toggle == "Save again"
        actions = {
            self.press: 30,
            self.type_or_escape: 30 if self.is_shown("editor") else 1,
            self.reload: 20 if toggle == "Save again" else 1,
            self.break_server: 25 if toggle == "Stop" else 1,
            self.restart_server: 0.4,
            self.break_microphone: 6 if toggle == "Stop" else 0.5,
            self.mend: 4,
        }
        self.random.choices(list(actions), actions.values())[0]()
        self.settle()

    def check(self):
        self.mend()
        self.settle()
        while self.page.locator("dialog[open]").count():
            self.page.keyboard.press("Escape")
            self.settle()
        if self.page.locator("[data-hold]").count():
            self.speaker.press("Stop")
            self.settle()
        self.speaker.press("Record")
        self.settle()
        kept, binned = self.speaker.kept(), self.speaker.binned()
        assert self.text("record-count").startswith(f"{len(kept)} recording")
        assert not kept.keys() & binned.keys()
        assert self.owed.items() <= (kept | binned).items()
        for length, text in binned.items():
            assert length in self.flawed or text in self.doubted_texts

        self.speaker.press("Improve")
        self.settle()
        for part, takes in [("takes", kept), ("deleted", binned)]:
            listed = self.page.locator(f"#{part} [data-group] > p").all_text_contents()
            assert listed == list(reversed(takes.values()))[:8]
        self.speaker.press("Edit phrases", "Save")
        self.speaker.reads("improve-status", "Saved.")
        words = self.server.get("overview")["phrases"].split()
        assert [word for word in self.typed if words.count(word) != 1] == []
        self.unsaved_words.clear()
        self.speaker.press("Record")
        self.settle()


@pytest.mark.parametrize("seed", range(int(os.environ.get("MEANT_SEEDS", 2))))
def test_no_take_or_typing_is_lost_and_the_page_agrees_with_the_disk(page, tmp_path, seed):
    with contextlib.ExitStack() as servers:
        monkey = Monkey(page, tmp_path / "home", seed, servers)
        monkey.speaker.reads("record-count", "0 recordings")
        for step in range(1, STEPS + 1):
            monkey.step()
            if step % 50 == 0:
                monkey.check()
        assert monkey.made >= 3 and monkey.moments_unsaved > 0

"""The page in a real Chromium, with a file for its microphone, and no mouse."""

import os
import shutil
import zipfile
from pathlib import Path

import pytest
from conftest import MEANT, need, run, say, serving
from playwright.sync_api import expect, sync_playwright

AXE = (
    Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"))
    / "meant/node/node_modules/axe-core/axe.min.js"
)
# Set it to a folder to see every view.
PICTURES = os.environ.get("MEANT_PICTURES")
SPOKEN = "Please open the window."
PATIENT = {"timeout": 300_000}
WHERE_THE_FOCUS_IS = """(target) => {
  const focus = document.activeElement;
  if (focus === target) return target.ariaDisabled ? "" : "here";
  return focus.matches("[data-group]") && focus.contains(target) ? "inside" : "";
}"""
SMALL_TARGETS = """[...document.querySelectorAll("button, input, textarea")]
  .filter((each) => each.offsetParent && Math.min(each.offsetWidth, each.offsetHeight) < 44)
  .map((each) => each.outerHTML)"""
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    need("chromium")
    microphone = say(SPOKEN, tmp_path_factory.mktemp("sound") / "microphone.wav", "pad", "0.4", "0")
    flags = [
        "--use-fake-ui-for-media-stream",
        "--use-fake-device-for-media-stream",
        f"--use-file-for-fake-audio-capture={microphone}%noloop",
        "--disable-quic",
    ]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)


@pytest.fixture
def page(browser):
    context = browser.new_context(
        viewport={"width": 1100, "height": 800}, permissions=["clipboard-read", "clipboard-write"]
    )
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on(
        "request",
        lambda request: (
            request.url.startswith(("http://127.0.0.1:", "blob:")) or faults.append(request.url)
        ),
    )
    yield page
    context.close()
    assert faults == []


def button(page, name):
    dialog = page.locator("dialog[open]")
    return (dialog if dialog.count() else page).get_by_role("button", name=name, exact=True).first


class Keyboard:
    def __init__(self, page):
        self.page = page

    def press(self, target):
        expect(target).to_be_visible()
        expect(target).not_to_have_attribute("aria-disabled", "true")
        for _ in range(80):
            if target.evaluate("target => target === document.activeElement"):
                return self.page.keyboard.press("Enter")
            self.page.keyboard.press("Tab")
        pytest.fail(f"Tab never reaches {target}")

    def type(self, text):
        self.page.keyboard.type(text)


class Switch:
    """Has one key, and waits for the focus to come. The page's clock is ours, so nobody waits."""

    def __init__(self, page):
        self.page = page
        page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 1)
        page.keyboard.press("Space")

    def press(self, target):
        expect(target).to_be_visible()
        for _ in range(400):
            self.page.clock.run_for(750)
            place = target.evaluate(WHERE_THE_FOCUS_IS)
            if place:
                self.page.keyboard.press("Space")
            if place == "here":
                return self.page.clock.run_for(400)
        pytest.fail(f"scanning never reaches {target}")

    def type(self, text):
        for letter in text:
            self.press(button(self.page, "Space" if letter == " " else letter))


def inspect(page, name):
    """By axe-core, wide and at a phone's width, light and dark. 320 pixels is also 400% zoom."""
    if not AXE.exists():
        pytest.skip("axe-core is absent")
    for frame in page.frames:
        frame.evaluate(AXE.read_text() + ";0")
    for width, scheme in [(320, "dark"), (1100, "light")]:
        page.set_viewport_size({"width": width, "height": 800})
        page.emulate_media(color_scheme=scheme)
        found = page.evaluate("axe.run({rules: {'target-size': {enabled: true}}})")["violations"]
        assert [(each["id"], each["nodes"][0]["html"]) for each in found] == [], name
        assert page.evaluate("document.documentElement.scrollWidth") <= width, name
        small = page.evaluate(SMALL_TARGETS)
        assert small == [], name
        if PICTURES:
            page.screenshot(
                path=f"{PICTURES}/{name}-{width}.png",
                full_page=not page.locator("dialog[open]").count(),
            )


def speak(page, user, start):
    """The file plays once each time that the microphone is opened."""
    user.press(button(page, start))
    expect(button(page, "Stop")).to_be_visible()
    page.wait_for_timeout(3200)
    user.press(button(page, "Stop"))


def learn(page, user, recordings):
    user.press(button(page, "Learn"))
    user.press(button(page, "Start learning"))
    expect(page.locator("#learn-progress")).to_be_visible()
    if isinstance(user, Switch):
        page.clock.resume()
    expect(page.locator("#learn-status")).to_contain_text(
        f"has learnt from your {recordings}", **PATIENT
    )
    if isinstance(user, Switch):
        page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 1)


@pytest.mark.parametrize("make_user", [Keyboard, Switch])
def test_a_speaker_records_learns_speaks_and_learns_from_that(page, make_user, tiny, tmp_path):
    home = tmp_path / "home"
    home.mkdir()
    (home / "phrases.txt").write_text(SPOKEN)
    with serving(home, "--pretrained", tiny) as server:
        if make_user is Switch:
            page.clock.install()
        page.goto(server.address)
        expect(page.locator("#prompt")).to_have_text(SPOKEN)
        user = make_user(page)

        speak(page, user, "Start recording")
        expect(page.locator("#record-status")).to_have_text("Saved. Here is the next.")
        expect(page.locator("#prompt")).not_to_have_text(SPOKEN)
        assert "1 recording" in run(
            "sh", "-c", '"$0" check --data "$1" 2>&1', MEANT, home / "recordings"
        )
        learn(page, user, "1 recording")
        first = (home / "speaker.profile").read_bytes()

        user.press(button(page, "Speak"))
        speak(page, user, "Start speaking")
        expect(page.locator("#sentence")).to_contain_text("window")
        other = page.locator("#other-list button").first
        picked = other.inner_text()
        user.press(other)
        user.press(button(page, "Yes, keep them"))
        expect(page.locator("#speak-status")).to_have_text("Kept for the next learning.")
        assert [take["text"] for take in server.get("overview")["takes"]] == [SPOKEN, picked]

        user.press(button(page, "Edit"))
        expect(page.locator("#editor")).to_be_visible()
        user.type(" ok")
        user.press(button(page, "Save"))
        expect(page.locator("#sentence")).to_have_text(picked + " ok")
        user.press(button(page, "Copy"))
        expect(page.locator("#speak-status")).not_to_be_empty()
        assert page.evaluate("navigator.clipboard.readText()") == picked + " ok"
        learn(page, user, "2 recordings")
        assert [take["text"] for take in server.get("overview")["takes"]] == [
            SPOKEN,
            picked + " ok",
        ]
        assert (home / "speaker.profile").read_bytes() != first
        assert server.log.read_text() == ""


def test_every_view_is_accessible_and_does_its_job(page, tiny, takes, tmp_path):
    home, markup = tmp_path / "home", "Call <b> Zoë </b> <script>"
    shutil.copytree(takes, home / "recordings")
    user = Keyboard(page)

    def press(name):
        user.press(button(page, name))

    with serving(home, "--pretrained", tiny, "--token", "sesame") as server:
        page.goto(server.address)
        user.press(page.get_by_label("This page is locked"))
        inspect(page, "token")
        user.type("sesame\n")
        prompt = page.locator("#prompt")
        expect(prompt).not_to_be_empty()
        inspect(page, "record")
        skipped = prompt.inner_text()
        press("Skip")
        expect(prompt).not_to_have_text(skipped)
        press("Start recording")
        page.wait_for_timeout(3200)
        inspect(page, "recording")
        press("Stop")
        expect(page.locator("#record-count")).to_contain_text("5 recordings")
        press("Listen")
        # The file has ended, so this is silent. It must not cost the take that it would replace.
        press("Again")
        press("Record again")
        press("Stop")
        expect(page.locator("#record-status")).to_contain_text("Nothing was heard")
        expect(page.locator("#record-count")).to_contain_text("5 recordings")
        inspect(page, "silent")
        press("Delete")
        inspect(page, "question")
        press("Delete it")
        expect(page.locator("#record-count")).to_contain_text("4 recordings")

        press("Learn")
        press("Start learning")
        expect(page.locator("#learn-progress")).to_be_visible()
        inspect(page, "learning")
        expect(page.locator("#learn-advice")).to_contain_text("too early to say", **PATIENT)
        inspect(page, "learnt")

        press("Try it")
        inspect(page, "speak")
        speak(page, user, "Start speaking")
        expect(page.locator("#sentence")).to_contain_text("window")
        inspect(page, "spoken")
        press("Say it aloud")
        press("Full screen")
        expect(page.locator("#large-text")).to_be_visible()
        page.evaluate("document.exitFullscreen()")
        inspect(page, "large")
        press("Close")
        press("That is right")
        press("No")
        expect(page.locator("#speak-status")).to_contain_text("not kept")

        press("Improve")
        press("Edit phrases")
        expect(page.locator("#editor-text")).to_be_focused()
        user.type(markup)
        press("Keys on screen")
        inspect(page, "editor")
        press("Save")
        expect(page.locator("#improve-status")).to_contain_text("Saved.")
        inspect(page, "improve")
        press("See my report")
        expect(
            page.frame_locator("iframe").get_by_role("heading", name="Confusions")
        ).to_be_visible()
        inspect(page, "report")
        press("Close")
        with page.expect_download() as download:
            press("Export everything")
        with zipfile.ZipFile(download.value.path()) as exported:
            files = {
                f"meant/{file.relative_to(home)}": file.read_bytes() for file in home.rglob("*.*")
            }
            assert {name: exported.read(name) for name in exported.namelist()} == files
        assert len(files) == 11

        press("Record")
        expect(prompt).to_have_text(markup)
        press("One switch")
        inspect(page, "scanning")
        page.keyboard.press("Escape")
        press("Improve")
        press("Delete everything")
        press("Yes, delete everything")
        expect(page.locator("#improve-status")).to_contain_text("has been deleted")
        assert [file for file in home.rglob("*") if file.is_file()] == []
        expect(page.locator("#problem")).to_be_empty()

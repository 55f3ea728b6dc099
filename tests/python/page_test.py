"""The page in a real Chromium, with a file for its microphone, and no mouse."""

import shutil
import zipfile

import pytest
from browsers import PATIENT, SPOKEN, Keyboard, Switch, button, expect_message, inspect
from conftest import MEANT, files_in, run, serving
from playwright.sync_api import expect

pytest_plugins = ["browsers"]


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
        expect_message(page, SPOKEN)
        other = page.locator("#other-list button").first
        picked = other.inner_text()
        user.press(other)
        user.press(button(page, "Yes, keep them"))
        expect(page.locator("#keep-status")).to_have_text("Kept and learnt.")
        assert [take["text"] for take in server.get("overview")["takes"]] == [SPOKEN, picked]

        user.press(button(page, "More"))
        user.press(button(page, "Edit"))
        expect(page.locator("#editor")).to_be_visible()
        user.type(" ok")
        user.press(button(page, "Save"))
        expect_message(page, picked + " ok")
        expect(page.locator("#keep-status")).to_have_text("Kept and learnt.")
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
        expect(button(page, "Stop")).to_be_visible()
        page.wait_for_timeout(3200)
        inspect(page, "recording")
        press("Stop")
        expect(page.locator("#record-count")).to_contain_text("5 recordings")
        press("Listen")
        # The file begins with a pause, so this is flawed. It must not cost the take before it.
        press("Again")
        press("Record again")
        press("Stop")
        expect(page.locator("#record-status")).to_contain_text(
            "The earlier recording stays, unless"
        )
        expect(page.locator("#record-count")).to_contain_text("5 recordings")
        inspect(page, "flawed")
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
        expect_message(page, SPOKEN)
        inspect(page, "spoken")
        press("Say it aloud")
        press("Full screen")
        expect(page.locator("#large-text")).to_be_visible()
        page.evaluate("document.exitFullscreen()")
        inspect(page, "large")
        press("Close")
        press("window.")
        inspect(page, "mender")
        press("Close")
        press("More")
        for dialog in ["Options", "Commands"]:
            press(dialog)
            expect(button(page, "Close")).to_be_focused()
            inspect(page, dialog.lower())
            press("Close")
        press("That is right")
        expect(button(page, "No")).to_be_visible()
        inspect(page, "asking")
        press("No")
        expect(page.locator("#keep-status")).to_contain_text("not kept, as you chose")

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
            page.frame_locator("iframe").get_by_role("heading", name="Your sounds")
        ).to_be_visible()
        inspect(page, "report")
        press("Close")
        with page.expect_download() as download:
            press("Export everything")
        with zipfile.ZipFile(download.value.path()) as exported:
            files = {
                f"meant/{file.relative_to(home)}": file.read_bytes() for file in files_in(home)
            }
            assert {name: exported.read(name) for name in exported.namelist()} == files
        assert len(files) == 17

        press("Record")
        expect(prompt).to_have_text(markup)
        press("One switch")
        inspect(page, "scanning")
        page.keyboard.press("Escape")
        press("Improve")
        press("Delete everything")
        press("Yes, delete everything")
        expect(page.locator("#improve-status")).to_contain_text("has been deleted")
        assert files_in(home) == []
        expect(page.locator("#problem")).to_be_empty()

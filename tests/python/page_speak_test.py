"""Speak: its commands, its voices, the other person, and what happens when things fail."""

import shutil
import signal

import numpy as np
import pytest
from browsers import button, expect_message, message, spoken_aloud
from conftest import MEANT, ROOT, SENTENCES, files_in, run, serving
from playwright.sync_api import expect
from speakers import RATE, Speaker, hiss, spoken, tap

pytest_plugins = ["browsers"]

WINDOW, WATER, SISTER, LIGHT = SENTENCES
IS_IN_VIEW = """(element) => {
  const box = element.getBoundingClientRect();
  const top = document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2);
  return box.top >= 0 && box.bottom <= innerHeight && element.contains(top);
}"""


@pytest.fixture(scope="module")
def profile(tiny, takes, tmp_path_factory):
    path = tmp_path_factory.mktemp("profile") / "speaker.profile"
    run(MEANT, "enroll", "--data", takes, "--pretrained", tiny, "--without", "hmms", "--out", path)
    return path


@pytest.fixture
def server(profile, tmp_path):
    with serving(tmp_path / "home", "--profile", profile, "--token", 'se"s,a%me') as server:
        server.headers = {"Authorization": 'Bearer se"s,a%me'}
        yield server


@pytest.fixture
def said(page):
    return spoken_aloud(page)


@pytest.fixture
def speaker(page, server, said):
    page.add_init_script('localStorage.token = `se"s,a%me`')
    speaker = Speaker(page, server)
    speaker.reads("speak-lead", "Say anything")
    speaker.listen()
    return speaker


def texts_kept(server):
    return [take["text"] for take in server.get("overview")["takes"]]


def test_commands_shape_the_message_and_it_outlasts_a_reload(page, speaker, server):
    speaker.press("More", "Type")
    page.fill("#editor-text", "Please open the window,")
    speaker.press("Save")
    speaker.say(LIGHT, "Question mark.", "New line.", WATER, SISTER, "Scratch that.")
    speaker.say("Stop listening.", SISTER, "Clear all.", "Start listening.")
    speaker.reads("speak-status", "start listening")
    whole = ["Please open the window,", "turn on the light?", WATER]
    assert message(page) == whole
    speaker.say("Press copy.")
    speaker.reads("speak-status", "Copied.")
    assert page.evaluate("navigator.clipboard.readText()") == f"{whole[0]} {whole[1]}\n{WATER}"
    speaker.say("Press the red button.")
    speaker.reads("message", "button")
    expect(page.locator("#speak-status")).not_to_contain_text("Copied")
    speaker.say("Clear all.")
    expect_message(page)

    page.reload()
    speaker.press("Undo", "Undo")
    expect_message(page, *whole)
    other_window = page.context.new_page()
    other_window.goto(server.address)
    expect_message(other_window, *whole)
    speaker.press("Improve", "Delete everything", "Yes, delete everything")
    speaker.reads("improve-status", "has been deleted")
    other_window.reload()
    expect(other_window.locator("#speak-lead")).not_to_be_empty()
    expect_message(other_window)
    assert files_in(server.home) == []
    assert "window" not in page.evaluate("JSON.stringify([sessionStorage, localStorage])")


def test_a_word_is_spelt_typed_or_removed(page, speaker):
    speaker.say(WINDOW, "Press window.")
    speaker.reads("mender-context", "window")
    speaker.press("Spell it")
    speaker.say("Golf, alpha, tango, echo.")
    speaker.reads("mender-status", "g a t e")
    speaker.say("Pick one.")
    expect_message(page, "Please open the gate.")

    speaker.press("Please", "Remove it")
    expect_message(page, "Open the gate.")
    speaker.press("the", "Type it", "Keys on screen", "m", "y", "Save")
    expect_message(page, "Open my gate.")
    speaker.say("Next button.", "Previous button.")
    expect(page.locator("body")).to_have_class("steered")


def test_a_correction_is_kept_once_and_follows_the_sentence(page, speaker, server):
    speaker.say(WINDOW)
    expect_message(page, WINDOW)
    speaker.make(tap())
    other = page.locator("#other-list button").first
    picked = other.inner_text()
    speaker.press(picked, picked, "Yes, keep them")
    speaker.reads("keep-status", "Kept")
    speaker.press(picked)
    assert (message(page), texts_kept(server)) == ([picked], [picked])

    speaker.press("Undo")
    expect(page.locator("#keep-status")).to_be_empty()
    speaker.press("More", "That is right")
    speaker.reads("keep-status", "Kept")
    assert texts_kept(server) == [WINDOW]
    server.post("consent", agrees="false")
    speaker.press(picked)
    speaker.reads("keep-status", "It is not kept, as you chose")
    assert texts_kept(server) == []


def test_the_other_person_is_left_out_and_never_spoken(page, speaker, server, said):
    server.post("consent", agrees="true")
    speaker.press("More", "Options", "Speak by itself", "Close")
    speaker.say("How are you feeling this morning?", voice="slt")
    expect_message(page, "How are you feeling this morning?")
    speaker.say(WATER)
    expect(page.locator("#message .said")).to_have_count(1)
    page.wait_for_timeout(500)
    speaker.say("I will bring you a glass.", "Clear all.", voice="slt")
    speaker.reads("speak-status", "somebody else")
    # With less than the speaker's pause between the two.
    question, answer = spoken("Do you need anything else?", "slt"), spoken(LIGHT)
    end, start = np.flatnonzero(abs(question) > 300)[-1], np.flatnonzero(abs(answer) > 300)[0]
    speaker.make(np.concatenate([question[:end], hiss(0.36), answer[start:]]))
    expect_message(page, WATER, LIGHT)
    speaker.press("That is right")
    speaker.reads("keep-status", "somebody else may be heard")
    assert (said, texts_kept(server)) == ([WATER], [])
    speaker.press("That was me")
    expect(page.locator("#message")).to_contain_text("anything")


def test_it_does_not_hear_its_own_voice_and_tells_when_one_fails(page, speaker, server, said):
    server.post("phrases", phrases="Thank you very much indeed, that is kind.")
    speaker.press(
        "More", "Options", "A man, American", "Speak slower", "Close", "Stop", "Learn", "Speak"
    )
    assert [server.get("overview")[key] for key in ("voice", "voiceRate")] == ["server rms", 0.8]
    speaker.listen()
    speaker.press("Thank you very much indeed, that is kind.")
    page.wait_for_function("async () => (await import('./sound.js')).isSounding()")
    page.wait_for_timeout(500)
    speaker.say(WINDOW)
    expect(page.locator("#message .said")).to_have_count(1)
    page.wait_for_timeout(500)
    speaker.say(WATER)
    expect_message(page, "Thank you very much indeed, that is kind.", WATER)
    speaker.suffer(server={"say": "full"})
    speaker.press("Say it aloud")
    speaker.reads("speak-status", "The voice failed")


def test_a_command_is_taught_with_a_sound(page, speaker, server):
    def hum(seconds):
        time = np.arange(int(seconds * RATE)) / RATE
        phase = 2 * np.pi * (110 * time + 50 * time**2 / seconds)
        sound = (
            3000 * sum(np.sin(n * phase) / n for n in range(1, 9)) * np.sin(np.pi * time / seconds)
        )
        return np.concatenate([hiss(0.5), sound + hiss(seconds)])

    speaker.press("More", "Commands", "Teach scratch that")
    speaker.reads("commands-status", "3 times")
    for seconds in [0.5, 0.6, 0.7]:
        speaker.make(hum(seconds))
    speaker.reads("commands-status", "now means")
    speaker.press("Teach undo")
    speaker.reads("commands-status", "3 times")
    for seconds in [0.55, 0.6, 0.65]:
        speaker.make(hum(seconds))
    speaker.reads("commands-status", "too like")
    speaker.press("Close")
    speaker.say(WINDOW, WATER)
    speaker.make(hum(0.62))
    speaker.reads("speak-status", "scratch that")
    assert message(page) == [WINDOW]
    speaker.press("Commands", "Forget scratch that")
    speaker.reads("commands-status", "forgotten")
    assert not (server.home / "commands.templates").exists()


@pytest.mark.parametrize("hangs", [False, True])
def test_what_is_said_outlasts_the_server_and_a_reload(page, speaker, server, profile, hangs):
    speaker.say(WINDOW)
    expect_message(page, WINDOW)
    server.process.send_signal(signal.SIGSTOP) if hangs else server.kill()
    speaker.make(spoken(WATER), pause=0)
    speaker.press("Stop")
    speaker.reads("listen-status", "What you say is kept")
    page.wait_for_timeout(500)
    server.kill()
    with serving(server.home, "--profile", profile, "--port", server.port):
        if not hangs:
            page.reload()
        expect_message(page, WINDOW, WATER)
        expect(page.locator("#listen-status")).to_be_empty()


def test_pauses_end_nothing_for_those_who_press_stop(page, speaker):
    speaker.press("More", "Options", "Wait for Stop", "Close")
    speaker.reads("listen-status", "Press Stop")
    speaker.make(spoken(WINDOW), pause=1)
    speaker.reads("draft", "window")
    assert message(page) == []
    speaker.press("Stop")
    expect_message(page, WINDOW)
    speaker.listen()
    speaker.press("Stop")
    speaker.reads("speak-status", "No speech")
    assert message(page) == [WINDOW]


def test_on_a_phone_the_sentence_and_the_way_out_stay_in_view(page, speaker):
    page.set_viewport_size({"width": 360, "height": 640})
    speaker.say("My grandmother will telephone for another appointment.")
    speaker.press(page.locator("#other-list button").last.inner_text())
    assert page.locator("#message button").last.evaluate(IS_IN_VIEW)
    speaker.press("More", "Edit", "Keys on screen")
    assert button(page, "Save").evaluate(IS_IN_VIEW)
    page.fill("#editor-text", "one two three")
    page.evaluate("document.getElementById('editor-text').setSelectionRange(4, 7)")
    speaker.press("Delete letter")
    expect(page.locator("#editor-text")).to_have_value("one  three")
    page.fill("#editor-text", "Otorhinolaryngologist WWWWWWWWWWWW")
    speaker.press("Save", "Full screen")
    speaker.reads("large-text", "WWW")
    lines = """(text) => {
      const range = new Range();
      range.selectNodeContents(text.firstChild);
      return [range.getClientRects().length, text.scrollWidth <= text.clientWidth];
    }"""
    assert page.locator("#large-text").evaluate(lines) == [2, True]


def test_a_stored_message_opens_and_unlisted_phrases_go_with_the_consent(page, speaker, server):
    shutil.copy(ROOT / "tests/python/stored/conversation-1.json", server.home / "conversation.json")
    page.reload()
    expect_message(page, "Good morning.")
    expect(page.locator("#phrase-list button")).to_have_text(["Good morning."])
    server.post("consent", agrees="false")
    server.post("used", sentences="Good night.\nGood night.")
    assert server.get("commonest-phrases") == []

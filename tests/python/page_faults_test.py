"""The page when the hand shakes, or the microphone or the server fails."""

import http.server
import shutil
import threading

import pytest
from browsers import PATIENT, SPOKEN, Switch, button, inspect
from conftest import MEANT, ROOT, run, serving
from playwright.sync_api import expect
from speakers import RATE, Speaker, hiss, spoken, tap

pytest_plugins = ["browsers"]

TWELVE_WORDS = (
    "Would you please telephone my grandmother and arrange another appointment for tomorrow?"
)
PROMPT_IS_IN_VIEW = """() => {
  const prompt = document.getElementById("prompt").getBoundingClientRect();
  const focus = document.activeElement.getBoundingClientRect();
  return prompt.top > -1 && prompt.bottom <= innerHeight && focus.top > -1 &&
    focus.bottom < innerHeight + 1 && (focus.top >= prompt.bottom || focus.bottom <= prompt.top);
}"""


@pytest.fixture
def server(tmp_path):
    home = tmp_path / "home"
    home.mkdir()
    (home / "phrases.txt").write_text(SPOKEN + "\n")
    with serving(home, "--pretrained", "none") as server:
        yield server


@pytest.fixture
def speaker(page, server):
    speaker = Speaker(page, server)
    speaker.reads("prompt", SPOKEN)
    return speaker


@pytest.fixture
def home_with_takes(takes, tmp_path):
    return shutil.copytree(takes, tmp_path / "home/recordings").parent


def test_only_a_sound_take_replaces_another_and_that_can_be_undone(speaker):
    good = speaker.record()
    speaker.press("Again")
    tapped = speaker.record(tap())
    speaker.reads("record-status", "a breath, a tap or a noise")
    part = speaker.record(spoken("Please"))
    speaker.reads("record-status", "only a part of the sentence")
    assert (speaker.kept(), set(speaker.binned())) == ({good: SPOKEN}, {tapped, part})

    speaker.press("Keep the new one")
    speaker.reads("record-status", "Kept.")
    assert speaker.kept() == {part: SPOKEN}
    speaker.press("Undo", "Again")
    assert speaker.kept() == {good: SPOKEN}
    better = speaker.record(spoken(SPOKEN))
    speaker.reads("record-status", "in place of the earlier one")
    assert speaker.kept() == {better: SPOKEN}
    speaker.press("Undo")
    speaker.reads("record-status", "Undone.")
    assert speaker.kept() == {good: SPOKEN}


def test_a_take_that_seems_silent_can_be_kept(speaker):
    faint = speaker.record(hiss())
    speaker.reads("record-status", "Nothing was heard")
    assert speaker.kept() == {}
    speaker.press("Listen to it", "Keep it anyway")
    speaker.reads("record-count", "1 recording saved")
    assert speaker.kept() == {faint: SPOKEN}


def test_skip_and_delete_can_be_undone_even_after_a_reload(speaker, page):
    speaker.press("Skip")
    expect(page.locator("#prompt")).not_to_have_text(SPOKEN)
    speaker.press("Undo")
    speaker.reads("prompt", SPOKEN)
    take = speaker.record()
    speaker.press("Delete", "Delete it", "Undo")
    speaker.reads("record-status", "Undone.")
    assert speaker.kept() == {take: SPOKEN}

    speaker.press("Delete", "Delete it", "Skip")
    speaker.reads("record-status", "Skipped.")
    page.reload()
    speaker.press("Improve", "Offer them again", "Record")
    speaker.reads("prompt", SPOKEN)
    speaker.press("Improve", f"Bring back: {SPOKEN}")
    speaker.reads("takes-title", "(1)")
    assert speaker.kept() == {take: SPOKEN}
    speaker.press(f"Delete: {SPOKEN}", "Delete it", "Empty the bin", "Yes, empty it")
    speaker.reads("takes-status", "The bin is empty.")
    assert speaker.kept() == speaker.binned() == {}


@pytest.mark.parametrize("fault", ["down", "full", "loses reply"])
@pytest.mark.parametrize("reloads", [False, True])
def test_a_take_outlasts_a_failed_save_and_is_stored_once(speaker, page, fault, reloads):
    speaker.suffer(server={"add-take": fault})
    take = speaker.record()
    speaker.reads("record-status", "It is not saved yet")
    expect(button(page, "Skip")).to_be_hidden()
    expect(button(page, "Again")).to_be_hidden()
    speaker.suffer(server={})
    if reloads:
        page.reload()
    elif fault == "full":
        speaker.press("Save again")
    speaker.reads("record-status", "Saved. Here is the next.")
    expect(page.locator("#problem")).to_be_empty()
    assert (speaker.kept(), speaker.binned(), speaker.questions) == ({take: SPOKEN}, {}, [])


def test_a_press_during_a_save_changes_nothing(speaker, page, server):
    speaker.suffer(server={"add-take": "slow"})
    first = speaker.record(tap())
    page.wait_for_function("() => mishaps.waiting.length === 1")
    page.evaluate("document.getElementById('record-skip').click()")
    speaker.suffer(server={})
    page.evaluate("mishaps.answer()")
    speaker.press("Keep it and go on")
    second = speaker.record()
    speaker.reads("record-count", "2 recordings")
    assert (set(speaker.kept()), server.get("overview")["skipped"]) == ({first, second}, [])


def test_typing_outlasts_cancel_escape_a_failed_save_and_a_reload(speaker, page):
    box, typed = page.locator("#editor-text"), SPOKEN + "\n"

    def fail_to_save():
        speaker.suffer(server={"phrases": "full"})
        speaker.press("Save")
        speaker.reads("problem", "The disk is full.")

    def reload():
        page.reload()
        speaker.press("Improve")

    speaker.press("Improve")
    for leave in [
        lambda: speaker.press("Cancel"),
        lambda: page.keyboard.press("Escape"),
        fail_to_save,
        reload,
    ]:
        speaker.press("Edit phrases")
        expect(box).to_have_value(typed)
        expect(box).to_be_focused()
        page.keyboard.type("more ")
        typed += "more "
        leave()
        expect(page.locator("#phrase-draft")).to_be_visible()
    speaker.press("Edit phrases")
    inspect(page, "draft")
    speaker.press("Drop my changes", "Keep them", "Save")
    speaker.reads("improve-status", "Saved.")
    expect(page.locator("#phrase-draft")).to_be_hidden()
    assert (speaker.home / "phrases.txt").read_text() == typed.strip() + "\n"


def test_two_editors_keep_each_others_typing(speaker, page, server):
    other = Speaker(page.context.new_page(), server)
    for each, text in [(speaker, "Call Anna"), (other, f"{SPOKEN}\nCall Ben")]:
        each.press("Improve", "Edit phrases")
        each.page.locator("#editor-text").fill(text)
    for each in (speaker, other):
        each.press("Save")
        each.reads("improve-status", "Saved.")
    assert (speaker.home / "phrases.txt").read_text() == "Call Ben\nCall Anna\n"


@pytest.mark.parametrize(
    ("mishap", "told"),
    [("mishaps.tracks.at(-1).stop()", "unplugged"), ("mishaps.context.suspend()", "paused")],
)
def test_a_microphone_that_stops_is_told_of_and_the_next_take_is_new(speaker, page, mishap, told):
    first = speaker.start()
    speaker.reads("record-status", "Recording.")
    page.evaluate(mishap)
    speaker.reads("record-status", told)
    assert speaker.kept() == {first: SPOKEN}
    second = speaker.record()
    speaker.reads("record-status", "Saved")
    assert speaker.kept() == {second: SPOKEN}
    assert page.evaluate("mishaps.tracks.map((track) => track.readyState)") == ["ended", "ended"]


def test_a_recording_that_reaches_the_limit_is_saved_and_says_so(speaker):
    speaker.suffer(times=14)
    minute = hiss(60)
    minute[: len(spoken(SPOKEN))] += spoken(SPOKEN)
    speaker.start(minute)
    speaker.reads("record-status", "it can be no longer")
    assert [length // (60 * RATE) for length in speaker.kept()] == [13]


def test_the_view_can_change_while_the_browser_asks_for_the_microphone(speaker, page):
    speaker.suffer(microphone="asks")
    speaker.start()
    speaker.reads("record-status", "If the browser asks")
    speaker.press("Improve")
    speaker.suffer(microphone="")
    page.evaluate("mishaps.answer()")
    page.wait_for_function("() => mishaps.tracks[0]?.readyState === 'ended'")
    speaker.press("Record")
    take = speaker.record()
    speaker.reads("record-status", "Saved.")
    assert speaker.kept() == {take: SPOKEN}


def test_a_held_key_or_a_double_tap_acts_once(speaker, page, server):
    def skipped():
        expect(button(page, "Skip")).to_be_enabled()
        return len(server.get("overview")["skipped"])

    button(page, "Skip").focus()
    for _ in range(5):
        speaker.rest()
        page.keyboard.down("Enter")
        assert skipped() == 1
    page.keyboard.up("Enter")

    # From here the page's clock stands still, however slow this computer is.
    page.evaluate("void (performance.now = () => 1e9 + mishaps.skippedMs)")
    for count, press in enumerate(
        [button(page, "Skip").click, lambda: button(page, "Skip").press("Space")], 2
    ):
        speaker.rest()
        for _ in range(2):
            press()
            assert skipped() == count


def test_the_prompt_stays_in_view_while_scanning_at_double_zoom(page, home_with_takes):
    (home_with_takes / "phrases.txt").write_text(TWELVE_WORDS)
    with serving(home_with_takes, "--pretrained", "none") as server:
        page.set_viewport_size({"width": 683, "height": 328})
        page.clock.install()
        page.goto(server.address)
        expect(page.locator("#prompt")).to_have_text(TWELVE_WORDS)
        user, stops = Switch(page), set()
        for _ in range(12):
            page.clock.run_for(1500)
            stops.add(
                page.evaluate("document.activeElement.id || document.activeElement.ariaLabel")
            )
            assert page.evaluate(PROMPT_IS_IN_VIEW), stops
        assert stops == {
            "Steps",
            "Switch settings",
            "record-toggle",
            "record-skip",
            "last",
            "record-ways",
        }
        user.press(button(page, "Start recording"))
        expect(button(page, "Stop")).to_be_visible()
        assert page.evaluate(PROMPT_IS_IN_VIEW)


def test_a_switch_types_a_token_and_a_keyboard_types_spaces_meanwhile(page, tmp_path):
    with serving(tmp_path / "home", "--pretrained", "none", "--token", "A_b") as server:
        page.clock.install()
        page.goto(server.address)
        expect(page.locator("#token")).to_be_visible()
        user = Switch(page)
        for name in ["Capital", "A", "Signs", "_", "b", "Unlock", "Improve", "Edit phrases"]:
            user.press(button(page, name))
        for name in ["Accents", "Capital", "É"]:
            user.press(button(page, name))
        page.keyboard.press("Escape")
        user.press(button(page, "Edit phrases"))
        expect(page.locator("#editor-draft")).to_be_visible()
        for key in "mile is in":
            page.keyboard.type(key)
            page.clock.run_for(5000)
        user.press(button(page, "Save"))
        expect(page.locator("#improve-status")).to_contain_text("Saved.")
        assert (server.home / "phrases.txt").read_text() == "Émile is in\n"


def test_a_click_is_the_switch_whatever_has_come_under_the_pointer(page, server):
    page.set_viewport_size({"width": 683, "height": 328})
    page.clock.install()
    page.goto(server.address)
    user = Switch(page)
    user.press(button(page, "Improve"))
    expect(page.locator("#takes-title")).to_contain_text("(0)")
    box = button(page, "Edit phrases").bounding_box()
    point = {"x": box["x"] + 20, "y": 100}
    page.mouse.move(**point)
    while page.evaluate("document.activeElement.id") != "consent":
        page.clock.run_for(750)
    button(page, "Edit phrases").evaluate(
        "(button, {y}) => scrollBy(0, button.getBoundingClientRect().top + 10 - y)", point
    )
    assert page.evaluate("({x, y}) => document.elementFromPoint(x, y).id", point) == "edit-phrases"
    page.mouse.down()
    page.mouse.up()
    expect(page.locator("#consent")).to_be_checked()
    expect(page.locator("#editor")).to_be_hidden()

    page.clock.run_for(750)
    button(page, "Edit phrases").click()
    expect(page.locator("#editor")).to_be_visible()


def test_nothing_is_kept_until_the_question_of_consent_is_answered(page, hmm_profile, tmp_path):
    with serving(tmp_path / "home", "--profile", hmm_profile, "--pretrained", "none") as server:
        speaker = Speaker(page, server)
        speaker.listen()
        speaker.say(SPOKEN)
        speaker.reads("message", "window")
        speaker.press("More", "That is right")
        page.keyboard.press("Escape")
        speaker.reads("keep-status", "not kept until you answer")
        assert speaker.kept() == {}
        speaker.press("Yes, keep them")
        speaker.reads("keep-status", "Kept and learnt.")


def test_typing_for_one_sentence_is_offered_after_the_next(page, hmm_profile, tmp_path):
    with serving(tmp_path / "home", "--profile", hmm_profile, "--pretrained", "none") as server:
        speaker, box = Speaker(page, server), page.locator("#editor-text")
        speaker.listen()
        speaker.say(SPOKEN)
        speaker.reads("message", "window")
        speaker.press("More", "Edit")
        box.fill("This took minutes")
        speaker.press("Cancel")
        speaker.say("Turn on the light.")
        speaker.reads("message", "light")
        speaker.press("Edit", "Go on with it")
        expect(box).to_have_value("This took minutes")


def test_the_page_goes_on_with_the_new_token_after_deleting_everything(page, tmp_path):
    flags = ("--pretrained", "none", "--host", "0.0.0.0", "--plain-http")
    with serving(tmp_path / "home", *flags) as server:
        server.address = f"http://127.0.0.1:{server.port}/#{server.address.split('#')[1]}"
        speaker = Speaker(page, server)
        speaker.press("Improve", "Delete everything", "Yes, delete everything")
        speaker.reads("improve-status", "Everything has been deleted. The token is new")


def test_learn_tells_what_happened_also_after_a_restart(page, home_with_takes):
    home, flags = home_with_takes, ["--pretrained", "none"]
    run("sox", "-n", "-r", RATE, "-b", 16, home / "recordings/quiet.wav", "trim", 0, 2)
    (home / "recordings/torn.wav").write_bytes(b"RIFF")
    for name in ("quiet", "torn"):
        (home / f"recordings/{name}.txt").write_text(f"It is {name}")
    with serving(home, *flags) as server:
        speaker = Speaker(page, server)
        speaker.press("Learn", "Start learning")
        speaker.reads("learn-status", "Learning from 6 recordings")
        flags += ["--port", server.port]
    speaker.reads("problem", "not answering")
    expect(page.locator("#learn-progress")).to_be_hidden()

    with serving(home, *flags):
        expect(page.locator("#learn-status")).to_contain_text("from 4 of your 6", **PATIENT)
    with serving(home, *flags):
        page.reload()
        speaker.press("Learn")
        speaker.reads("learn-status", "from 4 of your 6")
        speaker.reads("learn-notes", "“It is quiet”: holds no speech.“It is torn”: ")
        speaker.reads("learn-advice", "It is too early to say")
        inspect(page, "left-out")

    profile = home / "speaker.profile"
    profile.write_bytes(profile.read_bytes()[:-100])
    with serving(home, *flags):
        page.reload()
        speaker.reads("learn-status", "can no longer be read")
        speaker.press("Speak")
        speaker.reads("speak-lead", "can no longer be read")
        speaker.press("Put it right in Learn", "Start learning")
        expect(page.locator("#learn-status")).to_contain_text("from 4 of your 6", **PATIENT)


def test_a_whisper_that_is_gone_is_offered_and_a_busy_hub_can_be_left(
    page, hmm_profile, tiny, tmp_path
):
    class BusyHub(http.server.BaseHTTPRequestHandler):
        def do_HEAD(self):
            self.send_response(429)
            self.send_header("Retry-After", "300")
            self.end_headers()

    profile, adapter = tmp_path / "whisper.profile", ROOT / "tests/pretrained/whisper/stored/peft"
    flags = ("--pretrained", tiny, "--adapter", adapter, "--without", "network-adaptation")
    run(MEANT, "enroll", "--from", hmm_profile, *flags, "--out", profile)
    hub = http.server.ThreadingHTTPServer(("127.0.0.1", 0), BusyHub)
    environment = {
        "HF_ENDPOINT": f"http://127.0.0.1:{hub.server_port}",
        "HF_HUB_CACHE": str(tmp_path / "hub"),
        "HF_HUB_OFFLINE": "0",
        "no_proxy": "127.0.0.1",
    }
    with serving(tmp_path / "home", "--profile", profile, **environment) as server:
        with hub:
            threading.Thread(target=hub.serve_forever, daemon=True).start()
            speaker = Speaker(page, server)
            speaker.reads("learn-status", "A speech model is no longer on this computer")
            speaker.press("Download the models")
            speaker.reads("learn-status", "Asking Hugging Face")
            speaker.press("Cancel")
            speaker.reads("learn-status", "A speech model is no longer on this computer")
            expect(page.locator("#problem")).to_be_empty()
            hub.shutdown()
        speaker.press("Download the models")
        speaker.reads("problem", "check that this computer is connected")

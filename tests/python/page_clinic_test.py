"""The page as a therapist uses it: going back, a second person, export and import, no reading."""

import shutil

import pytest
from browsers import PATIENT, inspect
from conftest import SENTENCES, say, serving
from playwright.sync_api import expect
from speakers import Speaker, spoken

pytest_plugins = ["browsers"]


@pytest.fixture
def speaker(page, takes, tmp_path):
    shutil.copytree(takes, tmp_path / "home/recordings")
    with serving(tmp_path / "home", "--pretrained", "none") as server:
        yield Speaker(page, server), server


def fill(speaker, text):
    speaker.page.locator("#editor-text").fill(text)
    speaker.press("Save")


def choose_files(speaker, name, files):
    with speaker.page.expect_file_chooser() as chooser:
        speaker.press(name)
    chooser.value.set_files(files)


def switch(speaker, name):
    speaker.rest()
    speaker.page.get_by_role("switch", name=name).click()


def test_a_speaker_goes_back_to_an_earlier_learning_and_returns(page, speaker, tmp_path):
    speaker, server = speaker
    text = "Bring the purple blanket."
    file = say(text, tmp_path / "new.wav")

    def knows_it():
        return "blanket" in str(server.post("hear", file=file)["words"])

    server.learn()
    server.post("add-take", text=text, file=file)
    speaker.press("Learn", "Start learning")
    expect(page.locator("#learn-status")).to_contain_text("from your 5 recordings", **PATIENT)
    assert knows_it()
    inspect(page, "earlier")
    for expected in (False, True):
        speaker.rest()
        page.get_by_role("button", name="Go back to").first.click()
        with page.expect_response("**/api/go-back"):
            speaker.press("Go back")
        speaker.reads("learn-status", "has gone back")
        assert knows_it() == expected and len(server.get("overview")["takes"]) == 5

    speaker.press("Improve")
    speaker.rest()
    page.get_by_role("button", name=f"Delete: {text}").click()
    speaker.reads("question-text", "the next learning starts again")
    speaker.press("Delete it", "Learn")
    speaker.reads("learn-status", "remove every earlier learning that had it")


def test_a_second_person_sees_only_their_own_and_can_be_exported_and_imported(page, speaker):
    speaker, server = speaker
    name = "Zoë <b>"
    speaker.reads("whose", "First person")
    speaker.press("Improve", "Edit phrases")
    page.locator("#editor-text").fill("A draft of the first person's")
    speaker.press("Cancel", "People", "Add a person")
    fill(speaker, name)
    speaker.reads("whose", name)
    speaker.reads("record-count", "0 recordings")
    speaker.record()
    speaker.reads("record-count", "1 recording")
    speaker.press("Improve", "Edit phrases")
    expect(page.locator("#editor-text")).to_have_value("")
    fill(speaker, "Call Anna")
    speaker.reads("improve-status", "Saved.")
    with page.expect_download() as download:
        speaker.press("Export everything")

    other = page.context.new_page()
    other.goto(server.address)
    expect(other.get_by_role("heading", name="Who is using meant?")).to_be_visible()
    other.get_by_role("button", name="First person").click()
    expect(other.locator("#record-count")).to_contain_text("4 recordings")
    other.close()

    speaker.press("Delete everything")
    speaker.reads("question-title", f"of {name}’s?")
    speaker.press("Yes, delete everything")
    expect(page.locator("#people-list")).to_have_text("First person")
    expect(page.locator("#whose")).to_be_empty()
    choose_files(speaker, "Import a person", download.value.path())
    speaker.reads("whose", name)
    speaker.reads("record-count", "1 recording")
    speaker.press("Improve")
    speaker.reads("phrase-count", "1 phrase")
    speaker.press("People")
    inspect(page, "people")


def test_someone_who_cannot_read_is_read_to_or_records_first(page, speaker, takes, tmp_path):
    speaker, server = speaker
    speaker.reads("record-count", "4 recordings")
    with page.expect_request("**/api/say") as request:
        switch(speaker, "Read each sentence to me")
    assert page.locator("#prompt").inner_text() in request.value.post_data

    switch(speaker, "Use my own words")
    speaker.reads("prompt", "any sentence")
    speaker.record(spoken("Good morning"))
    speaker.reads("record-status", "Somebody can type its words")
    speaker.press("Improve")
    note = say("See you on Friday", tmp_path / "note.ogg")
    choose_files(speaker, "Add recordings", [note, takes / "0.txt"])
    speaker.reads("improve-status", "1 recording added")
    speaker.reads("improve-status", "0.txt: ")
    inspect(page, "untyped")
    for label, text in [
        ("Type words", "See you on Friday"),
        ("Type words", "Good mourning"),
        ("Edit words: Good m", "Good morning"),
    ]:
        speaker.rest()
        page.get_by_role("button", name=label).first.click()
        speaker.press("Listen")
        fill(speaker, text)
        speaker.reads("takes", text)
    overview = server.get("overview")
    assert [take["text"] for take in overview["takes"]] == [
        *SENTENCES,
        "See you on Friday",
        "Good morning",
    ]
    assert overview["untyped"] == []

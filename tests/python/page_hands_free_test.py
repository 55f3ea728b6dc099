"""A message is made, mended and spoken, in a real Chromium with a file for its microphone."""

import pytest
from browsers import Switch, button, expect_message, inspect, message, spoken_aloud
from conftest import serving, talk
from playwright.sync_api import expect

pytest_plugins = ["browsers"]

THREE = ["Please open the window.", "I would like some water.", "My sister is coming today."]


@pytest.fixture
def server(tiny, tmp_path):
    with serving(tmp_path / "home", "--pretrained", tiny) as server:
        yield server
        assert server.log.read_text() == ""


def test_by_voice_alone(page, server, microphone):
    talk(microphone, *THREE, "Press water.", "Orange juice.", "Pick one.", "Say that.", pause=1.5)
    said = spoken_aloud(page)
    page.goto(server.address)
    button(page, "Speak").click()
    expect(page.locator("#speak-lead")).not_to_be_empty()
    expect(page.locator("#speak button:visible")).to_have_text(["Start speaking"])
    page.wait_for_timeout(650)
    button(page, "Start speaking").click()

    expect(page.locator("#draft")).to_contain_text("Please")
    expect(page.locator("#mender-context mark")).to_have_text("water.")
    mended = [THREE[0], "I would like some orange juice.", THREE[2]]
    expect_message(page, *mended)
    expect(page.locator("#message .said")).to_have_count(3)
    assert said == mended
    inspect(page, "conversation")


def test_by_one_switch(page, server, microphone):
    talk(microphone, *THREE)
    said = spoken_aloud(page)
    page.clock.install()
    page.goto(server.address)
    expect(page.locator("#prompt")).not_to_be_empty()
    user = Switch(page)
    user.press(button(page, "Speak"))
    user.press(button(page, "Start speaking"))
    expect_message(page, *THREE)
    user.press(button(page, "Stop"))

    user.press(page.locator("#message button", has_text="water"))
    other = page.locator("#mender-list button").nth(1)
    mended = [THREE[0], f"I would like some {other.inner_text()}.", THREE[2]]
    user.press(other)
    assert message(page) == mended != THREE
    user.press(button(page, "Say it aloud"))
    expect(page.locator("#message .said")).to_have_count(3)
    assert said == mended

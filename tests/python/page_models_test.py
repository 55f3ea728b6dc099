"""Which models the page takes, and its offer of stronger ones."""

import shutil

from browsers import PATIENT, button, inspect
from conftest import serving
from playwright.sync_api import expect
from speakers import Speaker

pytest_plugins = ["browsers"]


def test_a_speaker_who_learnt_with_a_weaker_model_is_offered_the_pair(
    page, empty_cache, takes, tmp_path
):
    home = tmp_path / "home"
    shutil.copytree(takes, home / "recordings")
    with serving(home, "--pretrained", "whisper-tiny", **empty_cache) as server:
        speaker = Speaker(page, server)
        speaker.press("Learn", "Start learning")
        expect(page.locator("dialog[open]")).to_contain_text("openai/whisper-tiny")
        speaker.rest()
        page.locator("dialog[open] button", has_text="Download").click()
        expect(page.locator("#learn-status")).to_contain_text("meant has learnt", **PATIENT)
        # The user chose this model.
        expect(button(page, "Use stronger models")).to_be_hidden()

    with serving(home, MEANT_PRETRAINED="", **empty_cache) as server:
        page.goto(server.address)
        speaker.press("Learn", "Use stronger models")
        offer = page.locator("dialog[open]")
        expect(offer).to_contain_text("nvidia/parakeet-tdt-0.6b-v3")
        expect(offer).to_contain_text("Learning takes roughly")
        inspect(page, "stronger")
        speaker.press("Not now")
        inspect(page, "offer")
        assert not server.get("overview")["needsDownload"]
        speaker.press("Use stronger models")
        speaker.rest()
        offer.locator("button", has_text="Download").click()
        expect(page.locator("#learn-running")).to_be_visible()
        expect(page.locator("#learn-running")).to_be_hidden(**PATIENT)
        expect(button(page, "Use stronger models")).to_be_hidden()
        assert b"nvidia/parakeet-tdt-0.6b-v3" in (home / "speaker.profile").read_bytes()

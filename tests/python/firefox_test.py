"""The page's main path in Debian's Firefox, through Marionette."""

import shutil
import socket
import time

import pytest
from browsers import BETWEEN_PRESSES_MS, SPOKEN
from conftest import need, say, serving
from marionette_driver import By, Wait
from marionette_driver.errors import TimeoutException
from marionette_driver.marionette import Marionette


@pytest.fixture
def firefox(room, tmp_path):
    need("firefox-esr")
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    firefox = Marionette(
        bin=shutil.which("firefox-esr"),
        port=port,
        headless=True,
        prefs={"media.navigator.permission.disabled": True},
        gecko_log=str(tmp_path / "firefox.log"),
        workspace=str(tmp_path),
    )
    firefox.start_session()
    yield firefox
    firefox.cleanup()


def test_a_speaker_records_learns_speaks_and_corrects(firefox, room, tmp_path):
    home = tmp_path / "home"
    home.mkdir()
    (home / "phrases.txt").write_text(SPOKEN)
    wav = say(SPOKEN, tmp_path / "said.wav")

    def until(condition):
        try:
            return Wait(firefox, timeout=60).until(lambda _: condition())
        except TimeoutException:
            pytest.fail("the page stays at:\n" + firefox.find_element(By.TAG_NAME, "body").text)

    def reads(part, text):
        until(lambda: text in firefox.find_element(By.ID, part).text)

    def button(name):
        path = f"//button[text()='{name}' and not(@aria-disabled)]"
        return until(
            lambda: [each for each in firefox.find_elements(By.XPATH, path) if each.is_displayed()]
        )[0]

    def press(*names):
        for name in names:
            time.sleep(BETWEEN_PRESSES_MS / 1000)
            target = button(name)
            # Marionette would not scroll it out from under the name at the foot of the page.
            firefox.execute_script("arguments[0].scrollIntoView({block: 'center'})", [target])
            target.click()

    def speak(start):
        press(start)
        button("Stop")
        room(wav)
        press("Stop")

    with serving(home, "--pretrained", "none") as server:
        firefox.navigate(server.address)
        reads("prompt", SPOKEN)
        speak("Start recording")
        reads("record-status", "Saved. Here is the next.")
        press("Learn", "Start learning")
        reads("learn-status", "from your 1 recording")
        press("Try it")
        speak("Start speaking")
        reads("message", "window")
        press("More", "Edit")
        button("Save")
        firefox.find_element(By.ID, "editor-text").send_keys(" Thank you.")
        press("Save", "Yes, keep them")
        reads("keep-status", "will not learn from this one: it holds only the start")
        press("Improve")
        reads("takes", f"{SPOKEN} Thank you.")
        assert len(server.get("overview")["takes"]) == 2

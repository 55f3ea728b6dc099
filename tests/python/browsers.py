"""A real Chromium, the ways in which people press its buttons, and what they must find there."""

import os
import shutil
from pathlib import Path

import pytest
from conftest import need, say
from playwright.sync_api import expect, sync_playwright

AXE = (
    Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"))
    / "meant/node/node_modules/axe-core/axe.min.js"
)
# Set it to a folder to see every view.
PICTURES = os.environ.get("MEANT_PICTURES")
SPOKEN = "Please open the window."
PATIENT = {"timeout": 300_000}
# A little more than the page takes for one shaky press.
BETWEEN_PRESSES_MS = 650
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
def microphone(tmp_path_factory):
    """The file that Chromium plays, once, each time that a page opens the microphone."""
    return say(SPOKEN, tmp_path_factory.mktemp("sound") / "microphone.wav", "pad", "0.4", "0")


@pytest.fixture(scope="module")
def browser(microphone):
    need("chromium")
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
    within_reach = page.locator("dialog[open], body:not(:has(dialog[open]))")
    return within_reach.get_by_role("button", name=name, exact=True).first


def message(page):
    """Its sentences as they stand."""
    groups = page.locator("#message > [role=group]")
    return groups.evaluate_all("all => all.map((each) => each.ariaLabel)")


def expect_message(page, *sentences):
    for _ in range(600):
        if message(page) == list(sentences):
            return
        page.wait_for_timeout(100)
    assert message(page) == list(sentences), page.locator("main").inner_text()


def spoken_aloud(page):
    """A list that gets each text which the server's voice is asked to say."""
    texts = []
    page.expose_function("asked", lambda text: texts.append(text))
    page.add_init_script("""{
      const plainFetch = fetch;
      window.fetch = (address, options) => {
        if (address === "api/say") asked(options.body.get("text"));
        return plainFetch(address, options);
      };
    }""")
    return texts


class Keyboard:
    def __init__(self, page):
        self.page = page

    def press(self, target):
        expect(target).to_be_visible()
        expect(target).not_to_have_attribute("aria-disabled", "true")
        for tabs in range(120):
            if target.evaluate("target => target === document.activeElement"):
                self.page.wait_for_timeout(0 if tabs else BETWEEN_PRESSES_MS)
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
    """By axe-core, at a phone's width, at 200% zoom and wide, light and dark."""
    if not AXE.exists():
        pytest.skip("axe-core is absent")
    for frame in page.frames:
        frame.evaluate(AXE.read_text() + ";0")
    for width, height, scheme in [(320, 800, "dark"), (640, 400, "light"), (1100, 800, "light")]:
        page.set_viewport_size({"width": width, "height": height})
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

"""The page in the speaker's own language, and the catalogue that it takes that from."""

import re

import catalogue
import pytest
from browsers import PATIENT, button, expect_message, inspect, message, spoken_aloud
from conftest import form, say, serving
from playwright.sync_api import expect

pytest_plugins = ["browsers"]

SAID = "Quiero un vaso de agua."
ENGLISH = {
    *("the", "and", "you", "your", "is", "it", "to", "of", "not", "that", "with"),
    *("recording", "recordings", "on", "off", "january", "words", "sentence"),
}
# All that is shown, or read out, or made by the style sheet, but for what is marked as English.
TEXT = """() => [...document.querySelectorAll("body *:not([lang=en], style)")]
  .filter((each) => each.checkVisibility())
  .flatMap((each) => [
    ...[...each.childNodes].filter((node) => node.nodeType === 3).map((node) => node.data),
    each.ariaLabel ?? "", each.title ?? "",
    ...["::before", "::after"].map((part) => getComputedStyle(each, part).content),
  ]).concat(document.title)"""


def expect_no_english(page):
    for frame in page.frames:
        for text in frame.evaluate(TEXT):
            plain = text.strip().strip('"')
            assert catalogue.TEXTS.get(plain, {"es": plain})["es"] == plain
            assert "/" in plain or not ENGLISH & set(re.findall(r"\w+", plain.lower())), plain


def test_every_text_has_every_translation_with_the_same_values():
    def values(text):
        return [set(re.findall("{(.*?)}", form)) for form in text.split("|")]

    asked_for = catalogue.in_page() + catalogue.in_code()
    assert len(asked_for) > 400
    assert [text for text in asked_for if text not in catalogue.TEXTS] == []
    for english, translations in catalogue.TEXTS.items():
        assert sorted(translations) == ["de", "es", "fr"], english
        for text in translations.values():
            assert "{language}" in english or values(text) == values(english), text


def test_somebody_records_learns_and_speaks_in_spanish(page, microphone, tiny, tmp_path):
    home = tmp_path / "home"
    home.mkdir()
    (home / "phrases.txt").write_text(SAID)
    say(SAID, microphone, "pad", "0.4", "0", voice="es")
    said = spoken_aloud(page)

    def press(name, then_shown):
        button(page, name).click()
        expect(page.locator(then_shown)).to_be_visible(**PATIENT)
        expect_no_english(page)

    with serving(home, "--pretrained", tiny, "--language", "es") as server:
        page.goto(server.address)
        expect(page.locator("#prompt")).to_have_text(SAID)
        expect(page.locator("html")).to_have_attribute("lang", "es")
        press("Empezar a grabar", "#record-toggle:text-is('Parar')")
        page.wait_for_timeout(3600)
        press("Parar", "text=Guardada. Aquí está la siguiente.")
        prompts = (catalogue.ROOT / "models/languages/es/prompts.txt").read_text().splitlines()
        assert page.locator("#prompt").inner_text() in prompts
        inspect(page, "es-record")
        press("Aprender", "text=Tienes 1 grabación.")
        press("Empezar a aprender", "text=meant ha aprendido de 1 grabación")
        press("Ver mi progreso", "#report")
        expect(page.frame_locator("#report-page").locator("h1")).to_have_text("Tu habla")
        expect_no_english(page)
        press("Cerrar", "#learn")

    # The home remembers the language.
    with serving(home, "--pretrained", tiny) as server:
        page.goto(server.address)
        expect(page.locator("#speak-lead")).to_have_text("Di lo que quieras, a tu ritmo.")
        page.wait_for_timeout(650)
        press("Empezar a hablar", "#message button >> nth=0")
        expect_message(page, SAID)
        press("Parar", "text=Empezar a hablar")
        press("Decirlo en voz alta", "#message .said")
        assert said == [SAID]
        press("Más", "#more")
        inspect(page, "es-speak")
        for opener, dialog in [("Órdenes", "commands"), ("Opciones", "options")]:
            press(opener, f"#{dialog}")
            press("Cerrar", "#speak")
        page.locator("#message button").last.click()
        press("Escribirla", "#editor")
        press("Teclado en pantalla", "#keyboard button:text-is('ñ')")
        inspect(page, "es-editor")
        press("Cancelar", "#speak")
        press("Mejorar", "#takes li")
        inspect(page, "es-improve")
        press("Personas", "#people-list button")
        press("Cambiar mi nombre", "#editor")
        page.locator("#editor-text").fill("")
        press("Guardar", "text=Un nombre debe tener de 1 a 60 letras.")

        def post(language):
            fields = form(file=microphone, language=language, response_format="verbose_json")
            return server.request("POST", "/v1/audio/transcriptions", *fields)

        assert b'"language":"spanish"' in post("es")[1]
        assert post("en")[0] == 400
        assert b"--language" in post("en")[1]
        assert server.log.read_text() == ""


def test_somebody_new_chooses_their_language(page, tiny, tmp_path):
    with serving(tmp_path / "home", "--pretrained", tiny) as server:
        page.goto(server.address)
        button(page, "People").click()
        expect(button(page, "Deutsch")).to_be_visible()
        inspect(page, "languages")
        button(page, "Deutsch").click()
        expect(page.locator("#record-title")).to_have_text("Aufnehmen")
        prompts = (catalogue.ROOT / "models/languages/de/prompts.txt").read_text().splitlines()
        expect(page.locator("#prompt")).not_to_be_empty()
        assert page.locator("#prompt").inner_text() in prompts
        inspect(page, "de-record")


@pytest.mark.parametrize(
    ("language", "sentence", "words", "direction"),
    [("ar", "أريد كوب ماء؟", 3, "rtl"), ("zh", "我要2杯水。", 5, "ltr")],
)
def test_another_script_is_typed_and_shown(
    page, tiny, tmp_path, language, sentence, words, direction
):
    with serving(tmp_path / "home", "--pretrained", tiny, "--language", language) as server:
        page.goto(server.address)
        expect(page.locator("#prompt")).to_have_text("Say any sentence that you like.")
        button(page, "Speak").click()
        expect(page.locator("#speak-lead")).not_to_be_empty()
        page.wait_for_timeout(650)
        page.evaluate("document.getElementById('type').click()")
        page.locator("#editor-text").fill(sentence)
        button(page, "Save").click()
        expect(page.locator("#message button")).to_have_count(words)
        expect(page.locator("#message")).to_have_attribute("dir", direction)
        assert "".join(message(page)).replace(" ", "") == sentence.replace(" ", "")
        button(page, "Copy").click()
        expect(page.locator("#speak-status")).to_have_text("Copied.")
        assert page.evaluate("navigator.clipboard.readText()") == sentence
        inspect(page, language)


def test_a_file_of_prompts_serves_any_language(tiny, tmp_path):
    prompts = tmp_path / "prompts.txt"
    prompts.write_text("Hyvää huomenta.\n")
    flags = ("--pretrained", tiny, "--language", "fi", "--prompts", prompts)
    with serving(tmp_path / "home", *flags) as server:
        assert server.get("prompt") == {"prompt": "Hyvää huomenta."}

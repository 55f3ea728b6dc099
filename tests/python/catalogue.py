"""The English texts that the page and the speaker's report ask the catalogue for."""

import json
import re
from html.parser import HTMLParser
from pathlib import Path

ROOT = Path(__file__).parents[2]
TEXTS = json.loads((ROOT / "models/languages/catalogue.json").read_text())["texts"]
STRING = r'"(?:[^"\\]|\\.)*"'


def in_page():
    found = []

    class Parser(HTMLParser):
        def handle_starttag(self, _, attributes):
            found.extend(value for name, value in attributes if name in ("aria-label", "title"))

        def handle_data(self, data):
            found.append(data.strip())

    Parser().feed((ROOT / "web/index.html").read_text())
    return [text for text in found if re.search("[a-z]", text) and text != "meant"]


def in_code():
    patterns = ["web/*.js", "lib/meant/report/*.cc", "fst-tools/dictate.cc"]
    return [
        "".join(json.loads(part) for part in re.findall(STRING, parts))
        for pattern in patterns
        for file in sorted(ROOT.glob(pattern))
        for parts in re.findall(rf"\bt\(((?:\s*{STRING})+)", file.read_text())
    ]

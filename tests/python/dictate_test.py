"""meant dictate types into a real terminal's window, from a virtual microphone."""

import contextlib
import os
import subprocess
import tempfile
import time
from pathlib import Path

import pytest
from conftest import MEANT, need, run, talk

LINE = "I met Émile at the café."


def until(condition):
    for _ in range(600):
        if found := condition():
            return found
        time.sleep(0.1)
    return condition()


@contextlib.contextmanager
def running(*command, **options):
    with subprocess.Popen(list(map(str, command)), **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@pytest.fixture
def folder(monkeypatch):
    """A socket's path must be short."""
    for name in ["DISPLAY", "WAYLAND_DISPLAY"]:
        monkeypatch.delenv(name, raising=False)
    with tempfile.TemporaryDirectory() as made:
        monkeypatch.setenv("XDG_RUNTIME_DIR", made)
        monkeypatch.setenv("XDG_DATA_HOME", made)
        yield Path(made)


def reader_into(file):
    """The terminal's own line editing takes Backspace, as an editor would."""
    return ["sh", "-c", 'stty iutf8; exec cat >"$0"', file]


@pytest.fixture
def x11(folder, monkeypatch):
    need("Xvfb", "xterm", "xdotool")
    with running(
        "Xvfb", "-displayfd", 1, "-nolisten", "tcp", stdout=subprocess.PIPE, text=True
    ) as server:
        monkeypatch.setenv("DISPLAY", ":" + server.stdout.readline().strip())
        utf8 = {**os.environ, "LC_ALL": "C.UTF-8"}
        with running("xterm", "-e", *reader_into(folder / "typed"), env=utf8):
            run(
                "xdotool",
                "search",
                "--sync",
                "--onlyvisible",
                "--class",
                "xterm",
                "windowfocus",
                "--sync",
            )
            yield folder / "typed"


@pytest.fixture
def wayland(folder, monkeypatch):
    need("sway", "foot", "wtype")
    # Sway will not run as root.
    account = {"user": 65534, "group": 65534} if os.geteuid() == 0 else {}
    if account:
        os.chown(folder, 65534, 65534)
    (folder / "config").write_text("xwayland disable\n")
    environment = {
        "PATH": os.environ["PATH"],
        "HOME": folder,
        "XDG_RUNTIME_DIR": folder,
        "LC_ALL": "C.UTF-8",
    }
    headless = {**environment, "WLR_BACKENDS": "headless", "WLR_RENDERER": "pixman"}
    with running("sway", "-c", folder / "config", env=headless, cwd=folder, **account):
        display = until(lambda: list(folder.glob("wayland-?")))[0].name
        monkeypatch.setenv("WAYLAND_DISPLAY", display)
        with running(
            "foot", *reader_into(folder / "typed"), env={**environment, "WAYLAND_DISPLAY": display}
        ):
            assert until((folder / "typed").exists)
            yield folder / "typed"


@contextlib.contextmanager
def dictating(tiny, folder, *flags):
    (folder / "phrases").write_text(LINE + "\n")
    command = [MEANT, "dictate", "--pretrained", tiny, "--phrases", folder / "phrases", *flags]
    with running(*command, stderr=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def signals(text):
            assert any(text in line for line in process.stderr)

        yield process, signals


@pytest.mark.parametrize("desktop", ["x11", "wayland"])
def test_it_types_accents_and_punctuation_and_takes_a_sentence_back(
    request, desktop, room, tiny, folder
):
    typed = request.getfixturevalue(desktop)
    said = [
        "I met Emile at the cafe.",
        "Question mark.",
        "Turn on the light.",
        "Scratch that.",
        "New line.",
    ]
    with dictating(tiny, folder) as (_, signals):
        signals("meant: listening")
        room(talk(folder / "said.wav", *said, pause=1))
        assert until(typed.read_text) == LINE[:-1] + "?\n"


def test_it_waits_for_a_key_or_a_word_and_asks_before_an_action(room, tiny, folder):
    (folder / "actions").write_text(f"open the door? = echo >>{folder}/opened\n")
    flags = ["--print", "--actions", folder / "actions", "--wait-for", "key"]
    said = [
        "Open the door.",
        "No.",
        "Open the door.",
        "Yes.",
        "Stop listening.",
        "Turn on the light.",
        "Start listening.",
    ]
    with dictating(tiny, folder, *flags) as (process, signals):
        signals("press your key")
        assert run("pactl", "list", "short", "source-outputs").count("protocol-native") == 0
        with pytest.raises(subprocess.CalledProcessError) as second:
            run(MEANT, "dictate", "--print")
        assert "running already" in second.value.stderr
        run(MEANT, "dictate", "--toggle")
        signals("meant: listening")
        room(talk(folder / "said.wav", *said, pause=1))
        printed = [process.stdout.readline().split("\t")[2] for _ in range(2)]
        assert printed == ["[stop listening]\n", "[start listening]\n"]
        assert (folder / "opened").read_text() == "\n"
        run(MEANT, "dictate", "--toggle")
        signals("press your key")


@pytest.mark.parametrize(
    ("variables", "advice"),
    [
        ({}, "no desktop"),
        ({"DISPLAY": ":99"}, "apt install xdotool"),
        ({"WAYLAND_DISPLAY": "none"}, "apt install wtype"),
    ],
)
def test_with_no_way_to_type_it_says_what_to_install(folder, variables, advice):
    environment = {"PATH": str(folder), "HOME": str(folder), **variables}
    done = subprocess.run(
        [MEANT, "dictate"], env=environment, capture_output=True, text=True, check=False
    )
    assert done.returncode == 1
    assert advice in done.stderr

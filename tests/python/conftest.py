"""A simulated speaker, and servers to talk to. All is on loopback, in temporary folders."""

import contextlib
import hashlib
import http.client
import http.server
import json
import os
import shutil
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import urlsplit

import pytest

ROOT = Path(__file__).resolve().parents[2]
MEANT = Path(os.environ.get("MEANT", ROOT / "build/bin/meant")).resolve()
SENTENCES = [
    "Please open the window.",
    "I would like some water.",
    "My sister is coming today.",
    "Turn on the light.",
]
os.environ.pop("MEANT_PRETRAINED", None)
pytest.register_assert_rewrite("browsers", "speakers")


def run(*command, **options):
    return subprocess.run(
        list(map(str, command)), check=True, capture_output=True, text=True, **options
    ).stdout


def need(*programs):
    for program in programs:
        if not shutil.which(program):
            pytest.skip(f"{program} is absent")


def say(text, path, *effects, voice="rms", after=0.6):
    """Flite's voice, or eSpeak NG's for a language's code, with a faint hiss around it."""
    need("flite", "espeak-ng", "sox")
    plain, padded, hiss = (path.with_suffix(f".{name}.tmp") for name in ("plain", "padded", "hiss"))
    if len(voice) == 2:
        run("espeak-ng", "-v", voice, "-s", "140", "-w", plain, text)
    else:
        run("flite", "-voice", voice, "-t", text, "-o", plain)
    run("sox", "-R", "-t", "wav", plain, "-t", "wav", padded, "gain", "-4", "pad", "0.4", after)
    run("sox", "-R", "-t", "wav", padded, "-t", "wav", hiss, "synth", "pinknoise", "vol", "0.002")
    run(
        "sox",
        "-R",
        "-m",
        "-v",
        "1",
        "-t",
        "wav",
        padded,
        "-v",
        "1",
        "-t",
        "wav",
        hiss,
        path,
        *effects,
    )
    for each in (plain, padded, hiss):
        each.unlink()
    return path


@pytest.fixture(scope="session")
def tiny():
    try:
        return run(
            MEANT, "fetch", "whisper-tiny", env={**os.environ, "HF_HUB_OFFLINE": "1"}
        ).strip()
    except subprocess.CalledProcessError:
        pytest.skip("whisper-tiny is absent")


@pytest.fixture(scope="session")
def takes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("takes")
    for number, text in enumerate(SENTENCES):
        say(text, folder / f"{number}.wav").with_suffix(".txt").write_text(text)
    return folder


@pytest.fixture(scope="session")
def hmm_profile(takes, tmp_path_factory):
    path = tmp_path_factory.mktemp("profile") / "hmm.profile"
    run(MEANT, "enroll", "--data", takes, "--without", "network-adaptation", "--out", path)
    return path


@pytest.fixture
def room(monkeypatch):
    """A sound server of our own, whose microphone hears what is played to the sink "room"."""
    need("pulseaudio", "paplay")
    # A socket's path must be short.
    with tempfile.TemporaryDirectory() as folder:
        modules = [
            "module-null-sink sink_name=loudspeaker",
            "module-null-sink sink_name=room",
            "module-remap-source master=room.monitor source_name=microphone",
            f"module-native-protocol-unix auth-anonymous=1 socket={folder}/socket",
        ]
        with subprocess.Popen(
            ["pulseaudio", "-n", "--exit-idle-time=-1", *(f"--load={each}" for each in modules)],
            env={"PATH": os.environ["PATH"], "HOME": folder, "XDG_RUNTIME_DIR": folder},
        ) as server:
            while not Path(folder, "socket").exists():
                assert server.poll() is None
                time.sleep(0.1)
            monkeypatch.setenv("PULSE_SERVER", f"unix:{folder}/socket")
            monkeypatch.setenv("PULSE_SOURCE", "microphone")
            yield lambda wav: run("paplay", "--device=room", wav)
            server.terminate()


def talk(path, *texts, pause=1.5, voice="rms"):
    """One after the other, with pauses."""
    parts = [
        say(text, path.with_suffix(f".{n}.wav"), voice=voice, after=pause)
        for n, text in enumerate(texts)
    ]
    run("sox", *parts, path)
    return path


def files_in(home):
    """All but the lock, which holds nothing of the speaker."""
    return sorted(file for file in home.rglob("*") if file.is_file() and file.name != ".lock")


def form(**fields):
    """The headers and the body of a POST."""
    body = b""
    for name, value in fields.items():
        content = value.read_bytes() if isinstance(value, Path) else value.encode()
        body += (
            f'--edge\r\nContent-Disposition: form-data; name="{name}"\r\n\r\n'.encode()
            + content
            + b"\r\n"
        )
    return {"Content-Type": "multipart/form-data; boundary=edge"}, body + b"--edge--\r\n"


class Server:
    def __init__(self, home, flags, environment):
        self.home, self.log = home, home.with_suffix(".log")
        flags = flags if "--port" in flags else ("--port", 0, *flags)
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [MEANT, "serve", "--home", home, *map(str, flags)],
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
                env={**os.environ, **environment},
            )
        self.address = self.process.stdout.readline().strip()
        assert self.address, self.log.read_text()
        self.port = urlsplit(self.address).port
        self.person, self.headers = "", {}

    def request(self, method, path, headers=(), body=None):
        with contextlib.closing(
            http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        ) as connection:
            connection.request(
                method, path, body, {"Meant-Person": self.person, **self.headers, **dict(headers)}
            )
            reply = connection.getresponse()
            return reply.status, reply.read()

    def get(self, route):
        return json.loads(self.request("GET", f"/api/{route}")[1])

    def post(self, route, **fields):
        status, body = self.request("POST", f"/api/{route}", *form(**fields))
        assert status == 200, body
        return json.loads(body)

    def learnt(self):
        """Waits for the learning that is under way."""
        while (learning := self.get("learning"))["stage"] == "learning":
            time.sleep(0.1)
        return learning

    def learn(self, **fields):
        self.post("learn", **fields)
        return self.learnt()

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()


@contextlib.contextmanager
def serving(home, *flags, **environment):
    server = Server(home, flags, environment)
    try:
        yield server
    finally:
        server.kill()


@pytest.fixture
def empty_cache(tiny: str, tmp_path: Path) -> Iterator[dict[str, str]]:
    """The environment of a computer with no models, whose hub has one revision of each.

    Every Whisper there is whisper-tiny, and Parakeet has random weights.
    """
    parakeet = ROOT / "tests/pretrained/parakeet/stored/model"

    class Hub(http.server.BaseHTTPRequestHandler):
        def do_HEAD(self):
            folder = parakeet if "parakeet" in self.path else Path(tiny)
            file = folder / self.path.rsplit("/", 1)[1]
            content = file.read_bytes() if file.exists() else b""
            self.send_response(200 if content else 404)
            self.send_header("X-Repo-Commit", Path(tiny).name)
            self.send_header("ETag", hashlib.sha256(content).hexdigest())
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            return content

        def do_GET(self):
            self.wfile.write(self.do_HEAD())

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Hub) as hub:
        threading.Thread(target=hub.serve_forever, daemon=True).start()
        yield {
            "HF_ENDPOINT": f"http://127.0.0.1:{hub.server_port}",
            "HF_HUB_CACHE": str(tmp_path / "hub"),
            "XDG_CACHE_HOME": str(tmp_path / "cache"),
            "HF_HUB_OFFLINE": "0",
            "no_proxy": "127.0.0.1",
        }
        hub.shutdown()

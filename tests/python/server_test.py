"""Who may use the server, its limits, and what it keeps."""

import contextlib
import hashlib
import http.client
import http.server
import json
import os
import select
import shutil
import socket
import ssl
import subprocess
import time
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
import pytest
from conftest import MEANT, ROOT, SENTENCES, Server, files_in, form, need, run, say, serving
from playwright.sync_api import sync_playwright

TRANSCRIBE = "/v1/audio/transcriptions"


@pytest.fixture
def server(hmm_profile, tmp_path):
    with serving(tmp_path / "home", "--profile", hmm_profile, "--pretrained", "none") as server:
        yield server


def wait_for(server, *stages):
    while (learning := server.get("learning"))["stage"] in ("downloading", "learning"):
        time.sleep(0.1)
    assert learning["stage"] in stages, learning
    return learning


def test_another_site_is_refused(server):
    own = f"127.0.0.1:{server.port}"
    assert server.address == f"http://{own}/"
    for headers in [{}, {"Origin": f"http://{own}"}, {"Host": f"localhost:{server.port}"}]:
        assert server.request("GET", "/api/overview", headers)[0] == 200
    for headers in [
        {"Host": "site.example"},
        {"Host": "localhost.site.example"},
        {"Host": "192.0.2.1"},
        {"Origin": "http://site.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ]:
        for path in ["/", "/api/overview", "/v1/models"]:
            assert server.request("GET", path, headers)[0] == 403, (headers, path)


def status_of(
    server: Server, headers: dict[str, str], path: str = "/v1/models", method: str = "GET"
) -> int:
    return server.request(method, path, headers)[0]


def bearer(secret: str) -> dict[str, str]:
    return {"Authorization": f"Bearer {secret}"}


DESKTOP_PROGRAMS = {
    "Tauri": {"Origin": "tauri://localhost", "Sec-Fetch-Site": "cross-site"},
    "Electron": {"Origin": "null", "Sec-Fetch-Site": "cross-site"},
    "Docker": {"Host": "host.docker.internal:8427"},
    "proxy": {
        "Host": "meant.example",
        "Origin": "https://meant.example",
        "X-Forwarded-For": "192.0.2.1",
    },
}


def test_with_no_secret_only_a_program_that_no_page_can_pose_as_gets_in(server: Server) -> None:
    assert status_of(server, DESKTOP_PROGRAMS["Tauri"]) == 200
    assert status_of(server, DESKTOP_PROGRAMS["Tauri"], "/api/export") == 403
    for headers in [
        *(DESKTOP_PROGRAMS[name] for name in ("Electron", "Docker", "proxy")),
        {"Origin": "file://"},
        {"X-Forwarded-For": "192.0.2.1"},
        {"Forwarded": "for=192.0.2.1"},
    ]:
        status, body = server.request("GET", "/v1/models", {**headers, **bearer("any")})
        assert status == 403 and b"--api-key" in body, headers
        assert status_of(server, headers, "/api/export") == 403
        assert status_of(server, headers, TRANSCRIBE, "OPTIONS") == 403


@pytest.mark.parametrize("flags", [(), ("--token", "sesame")])
def test_a_key_lets_any_program_transcribe_and_nothing_else(
    hmm_profile: Path, takes: Path, tmp_path: Path, flags: tuple[str, ...]
) -> None:
    with serving(tmp_path / "home", "--profile", hmm_profile, "--api-key", "k3y", *flags) as server:
        kind, body = form(file=takes / "0.wav")
        for headers in DESKTOP_PROGRAMS.values():
            reply = server.request("POST", TRANSCRIBE, {**kind, **headers, **bearer("k3y")}, body)
            assert json.loads(reply[1]) == {"text": SENTENCES[0]}
            assert status_of(server, {**headers, **bearer("wrong")}) == 401
        assert status_of(server, bearer("k3y"), "/api/export") == 403
        assert status_of(server, bearer("k3y"), "/api/delete-everything", "POST") == 403
        assert status_of(server, bearer("sesame"), "/api/overview") == 200


def test_with_the_token_the_page_works_behind_a_proxy(hmm_profile: Path, tmp_path: Path) -> None:
    with serving(tmp_path / "home", "--profile", hmm_profile, "--token", "sesame") as server:
        proxy = DESKTOP_PROGRAMS["proxy"]
        assert status_of(server, proxy, "/") == 200
        assert status_of(server, proxy, "/api/overview") == 401
        assert status_of(server, {**proxy, **bearer("sesame")}, "/api/overview") == 200


def test_a_browser_lets_a_program_with_the_key_read_its_reply(
    hmm_profile: Path, tmp_path: Path
) -> None:
    need("chromium")
    call = """async ([url, key]) => {
        const reply = fetch(url, {headers: {Authorization: `Bearer ${key}`, "X-Client": "any"}});
        return reply.then((it) => it.status, () => "hidden");
    }"""
    (program := tmp_path / "program.html").write_text("<title>A program</title>")
    with (
        serving(tmp_path / "home", "--profile", hmm_profile, "--api-key", "k3y") as server,
        sync_playwright() as playwright,
    ):
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.goto(program.as_uri())
        assert page.evaluate(call, [server.address + "v1/models", "k3y"]) == 200
        assert page.evaluate(call, [server.address + "v1/models", "wrong"]) == "hidden"


def test_another_account_is_refused(server):
    if os.geteuid() != 0:
        pytest.skip("only root can act as another account")
    request = rf"""exec 3<>/dev/tcp/127.0.0.1/{server.port}
        printf "GET /api/export HTTP/1.0\r\nHost: localhost\r\n\r\n" >&3; head -1 <&3"""
    assert "200" in run("bash", "-c", request)
    assert "403" in run("bash", "-c", request, user="nobody", cwd="/")


def test_a_token_is_needed_and_is_not_on_the_command_line(hmm_profile, tmp_path):
    with serving(tmp_path / "home", "--profile", hmm_profile, "--token", "sesame") as server:
        for headers, status in [
            ({}, 401),
            ({"Authorization": "Bearer sesam"}, 401),
            ({"Authorization": "Bearer sesame"}, 200),
        ]:
            for path in ["/api/overview", "/v1/models"]:
                assert server.request("GET", path, headers)[0] == status
        assert (
            "sesame" not in Path(f"/proc/{server.process.pid}/cmdline").read_text() + server.address
        )


def welcome_of(server: Server) -> str:
    """What it printed after the address. This ends the server."""
    server.process.kill()
    return server.process.stdout.read()


def over_https(
    server: Server, path: str, headers: dict[str, str] | None = None
) -> tuple[int, bytes]:
    trust = ssl.create_default_context(cafile=server.home / "https/authority.crt")
    trust.verify_flags |= ssl.VERIFY_X509_STRICT
    connection = http.client.HTTPConnection("127.0.0.1", server.port)
    connection.connect()
    name = urlsplit(server.address).hostname
    with trust.wrap_socket(connection.sock, server_hostname=name) as connection.sock:
        connection.request("GET", path, headers=headers or {})
        reply = connection.getresponse()
        return reply.status, reply.read()


def test_beyond_loopback_it_makes_a_certificate_a_token_and_a_key_and_keeps_them(
    hmm_profile: Path, tmp_path: Path
) -> None:
    home, made, key = tmp_path / "home", set(), None
    for _ in range(2):
        with serving(home, "--profile", hmm_profile, "--host", "0.0.0.0") as server:
            token = server.address.split("#token=")[1]
            with pytest.raises((ConnectionError, http.client.HTTPException)):
                server.request("GET", "/")
            assert over_https(server, "/v1/models")[0] == 401
            assert over_https(server, "/api/export", bearer(token))[0] == 200
            if key:
                assert over_https(server, "/v1/models", bearer(key))[0] == 200
                assert over_https(server, "/api/export", bearer(key))[0] == 403
            authority = over_https(server, "/meant.crt")[1].decode()
            welcome = welcome_of(server)
        key = welcome.split()[-1]
        made.add((token, key, authority))
    assert len(made) == 1 and len(token) == 32 and "PRIVATE" not in authority
    assert hashlib.sha256(ssl.PEM_cert_to_DER_cert(authority)).digest().hex(":").upper() in welcome
    for secret in (home, home / "https/server.pem"):
        assert secret.stat().st_mode & 0o077 == 0


@pytest.mark.parametrize("days, address", [(9, "0.0.0.0"), (400, "192.0.2.1"), (0, "")])
def test_a_certificate_that_is_old_for_another_address_or_damaged_is_made_anew(
    hmm_profile: Path, tmp_path: Path, days: int, address: str
) -> None:
    need("openssl")
    flags = (tmp_path / "home", "--profile", hmm_profile, "--host", "0.0.0.0")
    with serving(*flags) as server:
        name = urlsplit(server.address).hostname if address == "0.0.0.0" else address
    (kept := tmp_path / "home/https/server.pem").write_text("")
    if days:
        request = f"req -x509 -newkey ed25519 -nodes -subj /CN=old -days {days} -keyout - -addext"
        kind = "IP" if name[0].isdigit() else "DNS"
        kept.write_text(run("openssl", *request.split(), f"subjectAltName={kind}:{name}"))
    with serving(*flags) as server:
        assert over_https(server, "/")[0] == 200
        assert "is new" in welcome_of(server)


def test_plain_http_must_be_asked_for_and_the_qr_code_holds_the_address(
    hmm_profile: Path, tmp_path: Path
) -> None:
    need("zbarimg")
    flags = ("--profile", hmm_profile, "--host", "0.0.0.0", "--plain-http")
    with serving(tmp_path / "home", *flags) as server:
        assert status_of(server, bearer(server.address.split("#token=")[1])) == 200
        welcome = welcome_of(server)
    assert "unencrypted" in welcome
    lines = [line for line in welcome.splitlines() if line.startswith("█")]
    light = [[cell in half for cell in line] for line in lines for half in ("▀█", "▄█")]
    pixels = np.kron(255 * np.array(light), np.ones((4, 4))).astype(np.uint8)
    header = f"P5 {pixels.shape[1]} {pixels.shape[0]} 255\n"
    (image := tmp_path / "code.pgm").write_bytes(header.encode() + pixels.tobytes())
    assert run("zbarimg", "--quiet", "--raw", "--nodbus", image).strip() == server.address


def test_it_speaks_https(hmm_profile, takes, tmp_path):
    need("openssl")
    certificate, key = tmp_path / "certificate.pem", tmp_path / "key.pem"
    run(
        *[
            "openssl",
            "req",
            "-x509",
            "-newkey",
            "rsa:2048",
            "-nodes",
            "-subj",
            "/CN=meant",
            "-addext",
            "subjectAltName=IP:127.0.0.1",
        ],
        "-out",
        certificate,
        "-keyout",
        key,
    )
    with serving(
        tmp_path / "home", "--profile", hmm_profile, "--certificate", certificate, "--key", key
    ) as server:
        assert server.address.startswith("https://")
        connection = http.client.HTTPSConnection(
            "127.0.0.1", server.port, context=ssl.create_default_context(cafile=certificate)
        )
        headers, body = form(model="any", file=takes / "0.wav")
        connection.request("POST", TRANSCRIBE, iter([body[:999], body[999:]]), headers)
        assert json.load(connection.getresponse()) == {"text": SENTENCES[0]}
    failure = subprocess.run(
        [MEANT, "serve", "--certificate", certificate], capture_output=True, text=True
    )
    assert failure.returncode == 1 and "give that file as --key" in failure.stderr


def send_raw(server, head, body=b""):
    client = socket.create_connection(("127.0.0.1", server.port), timeout=120)
    client.sendall(
        f"POST {TRANSCRIBE} HTTP/1.1\r\nHost: localhost\r\n{head}\r\n\r\n".encode() + body
    )
    return client


def test_a_large_upload_is_refused_before_it_is_sent_and_a_long_one_unheard(server, tmp_path):
    with send_raw(server, "Content-Length: 30000000") as client:
        assert client.recv(12) == b"HTTP/1.1 413"
    run("sox", "-n", "-r", "8000", tmp_path / "long.flac", "trim", "0", "1801")
    status, body = server.request(
        "POST", TRANSCRIBE, *form(model="any", file=tmp_path / "long.flac")
    )
    assert status == 413 and b"30 minutes" in body


def test_a_wav_file_under_the_size_limit_is_heard_to_its_end(
    server: Server, takes: Path, tmp_path: Path
) -> None:
    run("sox", takes / "0.wav", tmp_path / "long.wav", "pad", "700", "0")
    status, body = server.request("POST", TRANSCRIBE, *form(file=tmp_path / "long.wav"))
    assert (status, json.loads(body)) == (200, {"text": SENTENCES[0]})


def is_idle(server):
    def ticks():
        return Path(f"/proc/{server.process.pid}/stat").read_text().split()[13:15]

    before = ticks()
    time.sleep(0.5)
    return ticks() == before


def test_a_full_queue_refuses_and_clients_that_stall_or_vanish_hold_up_nobody(
    tiny, takes, tmp_path
):
    run("sox", takes / "0.wav", "-r", "8000", tmp_path / "long.wav", "repeat", "190")
    headers, body = form(model="any", stream="true", file=tmp_path / "long.wav")
    head = f"Content-Type: {headers['Content-Type']}\r\nContent-Length: {len(body)}"
    short = form(model="any", file=takes / "2.wav")

    with (
        serving(tmp_path / "home", "--pretrained", tiny) as server,
        contextlib.ExitStack() as stalled,
    ):
        with contextlib.ExitStack() as busy:
            unanswered = [busy.enter_context(send_raw(server, head, body)) for _ in range(18)]
            statuses = []
            while len(statuses) < 10:
                client = select.select(unanswered, [], [])[0][0]
                unanswered.remove(client)
                statuses.append(int(client.recv(12)[-3:]))
            assert sorted(statuses) == 8 * [200] + 2 * [429]
        for _ in range(100):
            stalled.enter_context(send_raw(server, head, body[:100]))
        while (reply := server.request("POST", TRANSCRIBE, *short))[0] == 429:
            time.sleep(0.1)
        assert json.loads(reply[1]) == {"text": SENTENCES[2]}
        # Had the sixteen gone on, the server would still be at work.
        assert any(is_idle(server) for _ in range(20))


def test_nothing_said_is_kept_without_consent(server, takes):
    assert (
        server.request("POST", "/api/keep-sentence", *form(text="Hello", file=takes / "0.wav"))[0]
        == 409
    )
    assert server.post("hear", file=takes / "0.wav")["words"]
    assert files_in(server.home) == []


def test_cancelling_or_a_kill_loses_nothing(hmm_profile, takes, tmp_path):
    home, given = tmp_path / "home", hmm_profile.read_bytes()
    flags = ("--profile", hmm_profile, "--pretrained", "none")
    with serving(home, *flags) as server:
        server.post("add-take", text="Good night.", file=say("Good night.", tmp_path / "new.wav"))
        server.post("learn")
        server.post("stop-learning")
        wait_for(server, "cancelled")
        server.post("learn")
    with serving(home, *flags) as server:
        assert len(list((home / "recordings").iterdir())) == 2
        assert server.get("overview")["hasNewTakes"]
        server.post("learn")
        assert server.post("hear", file=takes / "0.wav")["words"]
        assert wait_for(server, "done")["share"] == 1
    with serving(home, *flags) as server:
        assert not server.get("overview")["hasNewTakes"]
        for file, text in [(tmp_path / "new.wav", "Good night."), (takes / "0.wav", SENTENCES[0])]:
            assert (
                " ".join(word["text"] for word in server.post("hear", file=file)["words"]) == text
            )
        server.post("delete-everything")
    assert hmm_profile.read_bytes() == given


def test_it_says_how_large_whisper_is_before_it_downloads(empty_cache, takes, tmp_path):
    with serving(tmp_path / "home", "--pretrained", "whisper-tiny", **empty_cache) as server:
        request = form(model="any", file=takes / "0.wav")
        status, body = server.request("POST", TRANSCRIBE, *request)
        assert status == 503 and b"meant fetch" in body
        assert server.request("POST", "/api/learn", *form())[0] == 409
        assert server.post("download-size")["size"] in [f"{size} MB" for size in range(151, 156)]
        assert not (tmp_path / "hub").exists()
        server.post("learn", download="true")
        wait_for(server, "done")
        assert json.loads(server.request("POST", TRANSCRIBE, *request)[1]) == {"text": SENTENCES[0]}


def test_a_profile_whose_whisper_is_gone_answers_nothing_until_its_revision_is_back(
    hmm_profile: Path, tiny: str, empty_cache: dict[str, str], takes: Path, tmp_path: Path
) -> None:
    profile, adapter = tmp_path / "whisper.profile", ROOT / "tests/pretrained/whisper/stored/peft"
    flags = ("--pretrained", tiny, "--adapter", adapter, "--without", "network-adaptation")
    run(MEANT, "enroll", "--from", hmm_profile, *flags, "--out", profile)
    request = form(file=takes / "0.wav")
    moved = ("--profile", profile, "--pretrained", tiny)
    with serving(tmp_path / "home", *moved, **empty_cache) as server:
        assert server.request("POST", TRANSCRIBE, *request)[0] == 200
        assert not server.get("overview")["needsDownload"]
    with serving(tmp_path / "home", "--profile", profile, **empty_cache) as server:
        status, body = server.request("POST", TRANSCRIBE, *request)
        error = json.loads(body)["error"]
        assert (status, error["code"]) == (503, "model_not_downloaded")
        assert f"--revision {Path(tiny).name}" in error["message"]
        assert server.get("overview")["needsDownload"]
        server.post("learn", download="true")
        wait_for(server, "done")
        assert not list((tmp_path / "hub").glob("*/refs/main"))
        assert not server.get("overview")["needsDownload"]
        assert server.request("POST", TRANSCRIBE, *request)[0] == 200

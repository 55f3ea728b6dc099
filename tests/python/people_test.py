"""Several people on one server."""

import io
import json
import shutil
import subprocess
import zipfile

import pytest
from conftest import MEANT, SENTENCES, files_in, form, serving

HMMS = ("--pretrained", "none")


@pytest.fixture
def clinic(takes, tmp_path):
    """The first person, and Zoë. Each has learnt from one take, and so knows no other words."""
    with serving(tmp_path / "home", *HMMS) as server:
        keys = []
        for number in (0, 1):
            server.person = server.post("add-person", name="Zoë")["id"] if number else "first"
            server.post("add-take", text=SENTENCES[number], file=takes / f"{number}.wav")
            server.learn()
            keys.append(server.post("key")["key"])
        yield server, keys


def transcribe(server, file, key):
    headers, body = form(file=file, response_format="verbose_json")
    status, reply = server.request(
        "POST", "/v1/audio/transcriptions", {**headers, "Authorization": f"Bearer {key}"}, body
    )
    return json.loads(reply)["text"] if status == 200 else status


def send(server, archive, pieces=1):
    size = len(archive.read_bytes()) // pieces + 1
    for n in range(pieces):
        piece = server.home.with_suffix(".piece")
        piece.write_bytes(archive.read_bytes()[n * size : (n + 1) * size])
        fields = form(
            upload=32 * "a", offset=str(n * size), last=json.dumps(n == pieces - 1), file=piece
        )
        status, reply = server.request("POST", "/api/import", *fields)
    return status, json.loads(reply)


def test_a_key_or_the_flag_chooses_whose_profile_a_program_gets(clinic, takes):
    server, (first, zoe) = clinic
    water = takes / "1.wav"
    assert transcribe(server, water, zoe) == SENTENCES[1]
    assert "water" not in transcribe(server, water, first) + transcribe(server, water, "any")
    assert transcribe(server, water, zoe[:-1]) == 401
    for route in ("people", "overview", "export"):
        assert server.request("GET", f"/api/{route}", {"Authorization": f"Bearer {zoe}"})[0] == 403
    server.kill()

    command = [MEANT, "serve", "--home", server.home, "--person", "Zed", *HMMS]
    refused = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert refused.returncode == 1 and "Zoë" in refused.stderr
    with serving(server.home, "--person", "zoë", *HMMS) as again:
        assert transcribe(again, water, "any") == SENTENCES[1]
        again.person = server.person
        again.post("delete-everything")
        assert (transcribe(again, water, zoe), transcribe(again, water, "any")) == (401, 503)
        assert list((server.home / "people").iterdir()) == []


def test_nobody_gets_anothers_data_by_leaving_out_who_they_are(clinic):
    server, _ = clinic
    assert server.request("POST", "/api/add-person", *form(name=" ZOË "))[0] == 409
    zoe = files_in(server.home / "people")
    server.person = ""
    assert server.get("overview")["error"]["code"] == "no_person"
    server.person = "first"
    archive = zipfile.ZipFile(io.BytesIO(server.request("GET", "/api/export")[1]))
    everything = b"".join(map(archive.read, archive.namelist()))
    assert SENTENCES[0].encode() in everything
    assert "Zoë".encode() not in everything and SENTENCES[1].encode() not in everything
    assert b"meant-person-" not in everything
    server.post("delete-everything")
    assert files_in(server.home) == zoe
    assert [each["name"] for each in server.get("people")] == ["Zoë"]


def test_an_import_stands_by_itself_even_beside_its_original(clinic, takes, tmp_path):
    server, _ = clinic
    server.post("add-untyped", file=takes / "2.wav")
    original, zoe = server.get("overview"), server.person
    (tmp_path / "meant.zip").write_bytes(server.request("GET", "/api/export")[1])
    status, copy = send(server, tmp_path / "meant.zip", pieces=3)
    assert (status, copy["name"]) == (200, "Zoë 2")
    server.post("delete-everything")
    server.person = copy["id"]
    imported = server.get("overview")
    assert imported == {**original, "folder": original["folder"].replace(zoe, copy["id"])}
    server.post("type-words", id=imported["untyped"][0]["id"], text=SENTENCES[2])
    assert server.learn()["leftOut"] == {} and server.get("overview")["untyped"] == []
    assert transcribe(server, takes / "2.wav", server.post("key")["key"]) == SENTENCES[2]


def test_an_import_takes_only_a_homes_own_files_and_all_or_nothing(takes, tmp_path):
    archive = tmp_path / "meant.zip"
    with zipfile.ZipFile(archive, "w") as out:
        out.write(takes / "0.wav", "meant/recordings/0.wav")
        out.write(takes / "0.txt", "meant/recordings/0.txt")
        for name in [
            "meant/../../stray",
            "meant/recordings/../../../phrases.txt",
            "meant/token",
            "meant/key",
            str(tmp_path / "stray"),
        ]:
            out.writestr(zipfile.ZipInfo(name), "Not wanted")
    with serving(tmp_path / "home", *HMMS) as server:
        cut = tmp_path / "cut.zip"
        cut.write_bytes(archive.read_bytes()[:-2000])
        other = shutil.make_archive(tmp_path / "other", "zip", takes)
        for file, cause in [
            (cut, "damaged"),
            (takes / "0.wav", "no zip"),
            (tmp_path / other, "nothing of meant's"),
        ]:
            status, reply = send(server, file)
            assert status == 400 and cause in reply["error"]["message"]
        assert files_in(server.home) == []
        assert send(server, archive)[1]["name"] == "Imported person"
        assert [file.name for file in files_in(server.home)] == ["choices.json", "0.txt", "0.wav"]
    assert not (tmp_path / "stray").exists()

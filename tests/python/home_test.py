"""What the server keeps in its home, what it deletes, and what it says of a take."""

import io
import json
import os
import shutil
import subprocess
import zipfile

import pytest
from conftest import MEANT, ROOT, SENTENCES, files_in, form, need, run, say, serving

STORED = ROOT / "tests/python/stored"
DYSARTHRIC = ROOT.parent / "shared/tasks/dysarthric"
NO_WHISPER = ("--pretrained", "none")
OUR_NAME = "take-20260102-030405-001"


@pytest.fixture
def home(tmp_path):
    (tmp_path / "home/recordings").mkdir(parents=True)
    return tmp_path / "home"


@pytest.fixture
def server(home):
    with serving(home, *NO_WHISPER) as server:
        yield server


def texts(server, place="takes"):
    return [take["text"] for take in server.get("overview")[place]]


def exported(server):
    return zipfile.ZipFile(io.BytesIO(server.request("GET", "/api/export")[1]))


def test_starting_deletes_only_the_temporary_files_of_a_killed_run(home, takes):
    run("sox", takes / "0.wav", home / f"recordings/{OUR_NAME}.flac")
    (home / f"recordings/{OUR_NAME}.txt").write_text("Converted")
    (home / "recordings/take-20260102-030405-002.txt").write_text("Moved away for a while")
    before = files_in(home)
    for folder in (home, home / "recordings"):
        (folder / ".meant-99-0.tmp").write_text("half a file")
    with serving(home, *NO_WHISPER) as server:
        assert files_in(home) == before
        assert texts(server) == ["Converted"]


def test_deleting_everything_spares_other_files_and_the_given_profile(
    home, takes, hmm_profile, tmp_path
):
    given = shutil.copy(hmm_profile, home / "speaker.profile")
    elsewhere = shutil.copytree(takes, tmp_path / "elsewhere")
    (home / "recordings/linked").symlink_to(elsewhere)
    (home / "recordings/letters").mkdir()
    for name in ("diary.txt", "recordings/notes.txt", "recordings/letters/to the clinic.odt"):
        (home / name).write_text("Not meant's")
    shutil.copy(takes / "1.wav", home / "recordings/interview.wav")
    others = files_in(home), files_in(elsewhere)

    (home / f"recordings/{OUR_NAME}.txt").write_text("Its sound is gone")
    with serving(home, "--profile", given, *NO_WHISPER) as server:
        for number in (0, 1):
            last = server.post(
                "add-take", text=SENTENCES[number].upper(), file=takes / f"{number}.wav"
            )
        server.post("delete-take", id=last["id"])
        server.post("phrases", phrases="Call Anna")
        server.post("consent", agrees="true")
        assert server.learn()["stage"] == "done"
        server.post("delete-everything")
        linked = server.get("overview")["takes"]
        assert [take["isFixed"] for take in linked] == 4 * [True]
        assert server.request("POST", "/api/delete-take", *form(id=linked[0]["id"]))[0] == 409
    assert (files_in(home), files_in(elsewhere)) == others
    assert given.read_bytes() == hmm_profile.read_bytes()


def test_deleting_everything_makes_the_token_anew(home):
    def status(token):
        return server.request("GET", "/api/overview", {"Authorization": f"Bearer {token}"})[0]

    with serving(home, "--host", "0.0.0.0", "--plain-http", *NO_WHISPER) as server:
        old = server.address.split("#token=")[1]
        _, body = server.request(
            "POST", "/api/delete-everything", {"Authorization": f"Bearer {old}"}
        )
        new = json.loads(body)["token"]
        assert (status(old), status(new)) == (401, 200)
        assert (home / "token").read_text() == new + "\n"


def test_a_second_server_says_where_the_first_is(server, home):
    command = [MEANT, "serve", "--home", home, "--port", str(server.port), *NO_WHISPER]
    second = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert second.returncode == 1 and f"has this home, at {server.address}" in second.stderr
    server.kill()
    with serving(home, *NO_WHISPER) as third:
        assert texts(third) == []


def test_the_last_take_takes_what_was_learnt_with_it(server, home, takes):
    ids = [
        server.post("add-take", text=SENTENCES[n], file=takes / f"{n}.wav")["id"] for n in (0, 1)
    ]
    assert server.learn()["advice"]
    learnt = (home / "speaker.profile").read_bytes()

    def delete(id):
        return server.post("delete-take", id=id)["hasForgotten"]

    assert [delete(id) for id in ids] == [False, True]
    assert not server.get("overview")["hasProfile"] and not server.get("learning")["advice"]
    server.post("restore-take", id=ids[1])
    assert (home / "speaker.profile").read_bytes() == learnt and server.get("learning")["advice"]
    assert delete(ids[1])
    server.post("empty-bin")
    assert files_in(home) == [home / "learning.json"]


def test_a_failed_learning_is_told_of_after_a_restart(home):
    (home / "recordings/torn.wav").write_bytes(b"RIFF")
    (home / "recordings/torn.txt").write_text("Hello")
    with serving(home, *NO_WHISPER) as server:
        failure = server.learn()
    assert (failure["stage"], failure["note"]) == (
        "failed",
        "no recording can be used for enrolment",
    )
    with serving(home, *NO_WHISPER) as server:
        assert server.get("learning") == failure


@pytest.mark.parametrize(
    ("name", "content", "is_damaged"),
    [
        ("phrases.txt", b"", False),
        ("phrases.txt", "\n?!\n你好\n".encode(), False),
        ("phrases.txt", bytes(range(256)), True),
        ("choices.json", b"", True),
        ("choices.json", b'{"keeps_sentences": true, "skipped_pro', True),
        ("learning.json", b"[]", True),
    ],
)
def test_an_empty_or_damaged_file_stops_nothing(home, takes, name, content, is_damaged):
    (home / name).write_bytes(content)
    with serving(home, *NO_WHISPER) as server:
        assert server.post("hear", file=takes / "0.wav")["words"] and server.get("prompt")["prompt"]
        now = f"{name}.damaged-1" if is_damaged else name
        assert server.get("overview")["damagedFiles"] == ([now] if is_damaged else [])
        assert (home / now).read_bytes() == content


def test_a_home_that_a_release_made_opens_whole(home):
    shutil.copytree(STORED / "home-1", home, dirs_exist_ok=True)
    before = {file: file.read_bytes() for file in files_in(home)}
    with serving(home, *NO_WHISPER) as server:
        overview = server.get("overview")
        assert texts(server) == ["Yes.", "No, Zoë."]
        assert overview["phrases"] == "Call Zoë\nI need a rest"
        assert (overview["keepsSentences"], overview["skipped"]) == (True, ["Call my sister."])
        assert (overview["damagedFiles"], overview["fault"]) == ([], "")
        with exported(server) as archive:
            assert sorted(map(archive.read, archive.namelist())) == sorted(before.values())
    assert {file: file.read_bytes() for file in files_in(home)} == before


def test_the_stored_record_of_learning_opens_and_a_newer_record_is_left_alone(home):
    shutil.copy(STORED / "learning-1.json", home / "learning.json")
    with serving(home, *NO_WHISPER) as server:
        learning = server.get("learning")
        assert learning["stage"] == "interrupted"
        assert learning["leftOut"] == {OUR_NAME: "holds no speech"}
        (home / "choices.json").write_text('{"version": 2}')
        assert "newer meant" in server.get("overview")["error"]["message"]
        assert (home / "choices.json").exists()


def test_the_export_has_every_listed_take_or_names_it(server, home, takes):
    (home / "recordings/linked").symlink_to(takes)
    shutil.copy(takes / "0.wav", home / "recordings/Zoë 語.wav")
    (home / "recordings/Zoë 語.txt").write_text("Zoë")
    (home / os.fsdecode(b"recordings/caf\xe9.pdf")).write_text("Named in Latin-1")
    with exported(server) as archive:
        assert archive.read("meant/recordings/Zoë 語.txt") == "Zoë".encode()
        assert archive.read("meant/recordings/linked/3.wav") == (takes / "3.wav").read_bytes()
        assert len(archive.namelist()) == 11

    (home / "recordings/wav.scp").write_text(f"far {takes}/1.wav\n")
    (home / "recordings/text").write_text(f"far {SENTENCES[1]}\n")
    assert texts(server) == [SENTENCES[1]]
    with exported(server) as archive:
        assert archive.read("meant/left-out.txt").decode().startswith(f"{takes}/1.wav: is outside")


def test_a_flawed_take_is_named_and_only_a_silent_one_waits_in_the_bin(server, tmp_path):
    text = "Please call my sister today"

    def said(words, *effects):
        return say(words, tmp_path / "take.wav", *effects)

    def noise(*effects):
        sound, mix = tmp_path / "sound.wav", tmp_path / "mix.wav"
        run("sox", "-R", "-n", "-r", 16000, "-b", 16, sound, "synth", *effects, "pad", 0.5, 0.5)
        run("sox", "-R", "-m", sound, said(text, "trim", 0, 0.35, "repeat", 6), mix)
        return mix

    for flaw, make in [
        ("", lambda: said(text)),
        ("", lambda: said(text, "tempo", 0.4, "gain", -30)),
        ("clipped", lambda: said(text, "gain", 25)),
        ("cut off", lambda: said(text, "trim", 0.7)),
        ("unfinished", lambda: said("Please call")),
        ("unfinished", lambda: said("Please call", "tempo", 0.4)),
        ("not speech", lambda: noise(1.2, "pinknoise", "band", 1500, "fade", 0.5, 1.2, 0.6)),
        ("not speech", lambda: noise(0.06, "whitenoise", "fade", "l", 0, 0.06, 0.06)),
        ("silent", lambda: said(text, "trim", 0, 0.35)),
    ]:
        reply = server.post("add-take", text=text, file=make())
        assert (reply["flaw"], bool(reply["id"])) == (flaw, flaw != "silent")
    assert (len(texts(server)), len(texts(server, "deleted"))) == (8, 1)


def test_a_take_that_is_sent_again_is_stored_once_even_from_the_bin(server, takes):
    def send():
        return server.post("add-take", text=SENTENCES[0], file=takes / "0.wav")["id"]

    id = send()
    server.post("delete-take", id=id)
    assert [send(), send()] == [id, id]
    assert (texts(server), texts(server, "deleted")) == ([SENTENCES[0]], [])


def test_a_webm_that_lacks_its_end_is_read_and_named(server, takes, tmp_path):
    need("ffmpeg")
    whole, cut = tmp_path / "whole.webm", tmp_path / "cut.webm"
    run("ffmpeg", "-i", takes / "0.wav", whole)
    cut.write_bytes(whole.read_bytes()[:-500])
    assert server.post("add-take", text=SENTENCES[0], file=cut)["flaw"] == "cut off"
    heard = server.post("hear", file=cut)
    assert heard["words"] and heard["warnings"] == ["broken off"]


def test_no_dysarthric_recording_is_refused_and_few_are_doubted(server, home):
    if not DYSARTHRIC.exists():
        pytest.skip("../shared is absent")
    replies = []
    # Each speaker's "b" has the same recordings as their "a".
    for folder in sorted(DYSARTHRIC.glob("*a/*/")):
        files = dict(line.split() for line in (folder / "wav.scp").read_text().splitlines())
        for line in (folder / "text").read_text().splitlines():
            id, text = line.split(maxsplit=1)
            replies.append(server.post("add-take", text=text, file=folder / files[id]))
        shutil.rmtree(home / "recordings")
    assert len(replies) == 546 and all(reply["id"] for reply in replies)
    # Two are a loud buzz with no voice in it.
    assert sum(reply["flaw"] in ("not speech", "unfinished") for reply in replies) <= 2

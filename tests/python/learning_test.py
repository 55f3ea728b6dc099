"""What the server learns day by day, and what it keeps of that."""

import contextlib
import http.client
import random
import shutil
import threading
import time

import pytest
from conftest import MEANT, SENTENCES, form, run, say, serving


@pytest.fixture
def home(takes, tmp_path):
    shutil.copytree(takes, tmp_path / "home/recordings")
    (tmp_path / "home/choices.json").write_text(
        '{"version": 1, "keeps_sentences": true, "skipped_prompts": []}'
    )
    return tmp_path / "home"


def heard(server, file):
    return " ".join(word["text"] for word in server.post("hear", file=file)["words"])


def adapter_of(profile, folder):
    run(MEANT, "export", "--profile", profile, "--out", folder / "parts")
    return (folder / "parts/adapter/adapter_model.safetensors").read_bytes()


def tried(server):
    """How many sentences the history holds, while they are too few to plot."""
    report = server.request("GET", "/api/report")[1].decode()
    return int(report.split(" such sentence")[0].split()[-1])


def test_a_correction_counts_at_once_and_goes_with_its_take(home, tiny, tmp_path):
    first = say("Bring me the take", tmp_path / "first.wav")
    later = say("Bring me the take", tmp_path / "later.wav", "tempo", 0.9)
    with serving(home, "--pretrained", tiny) as server:
        before = heard(server, later)
        assert "cake" not in before
        added = "Bring me the cake. And tell Anna that I shall be late."
        kept = server.post("keep-sentence", file=first, text=added)
        assert (kept["isLearnt"], kept["leftOut"]) == (False, "does not sound like its transcript")
        assert heard(server, later) == before

        kept = server.post(
            "keep-sentence", file=first, text="Bring me the cake 🎂", replaces=kept["id"]
        )
        assert kept["isLearnt"] and heard(server, later) == "Bring me the cake."
        server.post("type-words", id=kept["id"], text="Bring me the steak.")
        assert heard(server, later) == "Bring me the steak."
        server.post("delete-take", id=kept["id"])
        assert heard(server, later) == before
        assert b"steak" not in (home / "speaker.profile").read_bytes().lower()


def test_a_deleted_take_is_unlearnt_by_every_profile(home, tiny, tmp_path):
    secret = say("The cupboard is full of rhubarb", tmp_path / "secret.wav")

    def holders():
        return [file for file in home.glob("*.profile") if b"rhubarb" in file.read_bytes().lower()]

    with serving(home, "--pretrained", tiny) as server:
        server.learn()
        clean = adapter_of(home / "speaker.profile", tmp_path)
        id = server.post("add-take", text="The cupboard is full of rhubarb", file=secret)["id"]
        server.learn()
        assert adapter_of(home / "speaker.profile", tmp_path) != clean
        server.learn(afresh="true")
        assert len(holders()) == 2

        server.post("delete-take", id=id)
        assert server.get("overview")["mustStartAfresh"]
        server.post("restore-take", id=id)
        assert not server.get("overview")["hasNewTakes"]
        server.post("delete-take", id=id)
        server.learn()
        assert holders() == [] and len(server.get("overview")["earlierProfiles"]) == 1
        assert adapter_of(home / "speaker.profile", tmp_path) == clean


def test_it_learns_by_itself_once_there_is_enough_but_not_after_going_back(home, tiny, tmp_path):
    def wait():
        time.sleep(2.5)
        return server.learnt()

    for n, word in enumerate(["cup", "book", "hat", "pen", "lamp"]):
        say(f"Pass the {word}", home / f"recordings/more{n}.wav").with_suffix(".txt").write_text(
            f"Pass the {word}"
        )
    with serving(home, "--pretrained", tiny, "--idle", 0) as server:
        server.post("choose", learnsWhenIdle="true")
        assert wait()["stage"] == "idle"
        server.post(
            "keep-sentence", text="Good night", file=say("Good night", tmp_path / "night.wav")
        )
        assert wait()["stage"] == "done" and server.get("overview")["hasProfile"]
        server.post("go-back", id=server.get("overview")["earlierProfiles"][0])
        assert wait()["stage"] == "idle" and not server.get("overview")["hasProfile"]


def test_killed_at_any_moment_it_loses_no_take_no_profile_and_no_history(home, tiny, tmp_path):
    choose, kept = random.Random(1), list(SENTENCES)
    with serving(home, "--pretrained", tiny) as server:
        server.learn()
    for word in ["red", "green", "blue", "yellow", "white"]:
        text = f"My coat is {word}"
        fields = form(text=text, file=say(text, tmp_path / "said.wav"))
        with serving(home, "--pretrained", tiny) as server:
            assert server.get("overview")["hasProfile"]
            server.post("learn")
            killer = threading.Timer(choose.uniform(0.1, 2.5), server.process.kill)
            killer.start()
            with contextlib.suppress(OSError, http.client.HTTPException):
                kept += [text] * (server.request("POST", "/api/keep-sentence", *fields)[0] == 200)
            killer.join()
    with serving(home, "--pretrained", tiny) as server:
        server.learnt()
        assert server.learn()["stage"] == "done"
        texts = [take["text"] for take in server.get("overview")["takes"]]
        assert len(kept) > len(SENTENCES) and set(kept) <= set(texts)
        assert tried(server) == len(texts) - len(SENTENCES)
    assert list(home.glob(".meant-*")) + list(home.glob("*.resume")) == []

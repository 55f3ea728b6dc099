"""The installed package. tests/install/pip_test.sh runs this."""

import json
import os
import signal
import threading
import wave

import meant
import numpy as np
import pytest
from conftest import MEANT, SENTENCES, run, say, serving


def samples_of(path):
    with wave.open(str(path)) as file:
        return np.frombuffer(file.readframes(file.getnframes()), "<i2")


@pytest.fixture(scope="module")
def profile(hmm_profile):
    return meant.load(hmm_profile)


def test_a_correction_counts_with_no_training(takes, tiny):
    samples = samples_of(takes / "3.wav")
    assert meant.Transcriber(pretrained=tiny).transcribe(samples, 16000).display == SENTENCES[3]
    corrected = meant.enroll(
        [(samples, 16000, "Turn on the kite.")], pretrained=tiny, training=False
    )
    assert corrected.transcribe(samples[800:], 16000).display == "Turn on the kite."


def test_it_enrols_as_the_program_does(takes, tmp_path):
    progress = []
    enrolled = meant.enroll(
        takes,
        pretrained="none",
        progress=lambda *step: progress.append((threading.current_thread(), *step)),
    )
    enrolled.save(tmp_path / "python.profile")
    run(
        MEANT,
        "enroll",
        "--data",
        takes,
        "--out",
        tmp_path / "program.profile",
        "--summary",
        tmp_path / "summary",
    )
    assert (tmp_path / "python.profile").read_bytes() == (tmp_path / "program.profile").read_bytes()
    assert {step[0] for step in progress} == {threading.main_thread()}
    assert enrolled.summary.advice == json.loads((tmp_path / "summary").read_text())["advice"]


def test_a_file_and_its_samples_give_the_programs_result(profile, hmm_profile, takes):
    expected = json.loads(
        run(MEANT, "transcribe", "--profile", hmm_profile, "--format", "json", takes / "1.wav")
    )
    result, samples = profile.transcribe(takes / "1.wav"), samples_of(takes / "1.wav")
    assert (result.text, result.display) == (expected["text"], SENTENCES[1])
    assert [round(word.end, 2) for word in result.words] == [
        word["end"] for word in expected["words"]
    ]
    stereo = np.stack([samples, samples])
    for form in [samples, samples / 32768, stereo, stereo.T]:
        assert profile.transcribe(form, 16000) == result


def test_a_session_gives_each_sentence_as_it_ends(profile, takes):
    session, sentences = profile.session(16000, pause=0.5), []
    for block in np.array_split(
        np.concatenate([samples_of(takes / f"{n}.wav") for n in range(3)]), 40
    ):
        sentences += session.accept(block)
    assert len(sentences) >= 2
    assert [each.display for each in sentences + session.finish()] == SENTENCES[:3]
    session.cancel()
    with pytest.raises(meant.Cancelled):
        session.accept(np.zeros(10))


def test_whisper_learns_from_memory_and_the_command_serves_it(tiny, takes, tmp_path, monkeypatch):
    monkeypatch.setenv("HF_HUB_OFFLINE", "1")
    assert str(meant.fetch("whisper-tiny")) == tiny
    monkeypatch.setenv("MEANT_PRETRAINED", "whisper-tiny")
    enrolled = meant.enroll(
        [(takes / "0.wav", SENTENCES[0]), (samples_of(takes / "1.wav"), 16000, SENTENCES[1])]
    )
    assert enrolled.transcribe(takes / "3.wav").display == SENTENCES[3]
    assert meant.Transcriber().transcribe(takes / "3.wav").display == SENTENCES[3]
    with serving(tmp_path / "home") as server:
        assert server.post("hear", file=takes / "3.wav")["words"][-1]["text"] == "light."


def test_ctrl_c_cancels_while_other_threads_run(tiny, takes):
    long = np.tile(samples_of(takes / "0.wav"), 4000)
    transcriber = meant.Transcriber(pretrained=tiny)
    # The timer fires only if the GIL is free. Uncancelled, this takes many minutes.
    threading.Timer(2, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        transcriber.transcribe(long, 16000)
    assert "meant" not in [thread.name for thread in threading.enumerate()]
    assert transcriber.transcribe(takes / "0.wav").display == SENTENCES[0]


def test_errors_are_exceptions(profile, takes, monkeypatch, tmp_path):
    with pytest.raises(meant.Error, match="absent.wav: cannot read"):
        profile.transcribe("absent.wav")
    with pytest.raises(TypeError, match="rate"):
        profile.transcribe(np.zeros(100))
    with pytest.raises(meant.Error, match="not a number"):
        profile.transcribe(np.full(16000, np.nan), 16000)
    with pytest.raises(ZeroDivisionError):
        meant.enroll(takes, pretrained="none", progress=lambda *step: 1 / 0)
    monkeypatch.setenv("HF_HUB_CACHE", str(tmp_path))
    monkeypatch.setenv("HF_HUB_OFFLINE", "1")
    with pytest.raises(meant.NotFetchedError, match="whisper-small"):
        meant.enroll(takes)
    with pytest.raises(meant.Error, match="HF_HUB_OFFLINE"):
        meant.fetch()


def test_a_corrector_recovers_a_planted_habit_from_text_and_posteriors(tmp_path):
    said, heard = (
        ["key", "cap", "call", "can", "coast", "cape", "kite", "cub"],
        ["tea", "tap", "tall", "tan", "toast", "tape", "tight", "tub"],
    )
    (tmp_path / "words").write_text("\n".join([*said, "cone", "bone", "phone"]))
    tokens = ["<pad>", "|", *"abcdefghijklmnopqrstuvwxyz"]
    meant.Corrector.learn(heard, said, words=tmp_path / "words", tokens=tokens).save(
        tmp_path / "profile"
    )
    corrector = meant.Corrector.load(tmp_path / "profile")
    posteriors = np.eye(len(tokens))[[tokens.index(letter) for letter in "tone"] + [0]]
    assert corrector.correct("Tone.") == corrector.correct(posteriors) == "cone"
    assert corrector.correct(posteriors, method="own") == "tone"
    (tmp_path / "heard").write_text("u1 tone\n")
    assert corrector.correct_file(tmp_path / "heard") == {"u1": "cone"}
    c = corrector.confusions
    assert (
        c.matrix[c.intended.index("K"), c.heard.index("T")]
        > 5 * c.matrix[c.intended.index("T"), c.heard.index("K")]
    )


def test_c_is_a_distribution_for_each_phone(profile):
    c = profile.confusions
    assert c.matrix.shape == (len(c.intended), len(c.heard)) == (40, 40)
    assert c.intended[0] == "<eps>" and c.matrix.sum(axis=1) == pytest.approx(1)


def test_scoring_counts_each_kind_of_error(tmp_path):
    errors = meant.score(["The cat sat.", "Take 3 pills"], ["the bat sat down", "take three"])
    assert errors == meant.WordErrors(correct=4, substitutions=1, deletions=1, insertions=1)
    assert errors.wer == 50
    (tmp_path / "said").write_text("a one two\n")
    (tmp_path / "heard").write_text("a one\n")
    assert meant.score_files(tmp_path / "said", tmp_path / "heard") == meant.score("one two", "one")


def test_a_profile_and_a_score_take_a_language(tiny, tmp_path):
    said = say("Tengo dos hijos.", tmp_path / "said.wav", voice="es")
    recordings = [(said, "Tengo 2 hijos.")]
    profile = meant.enroll(recordings, language="es", pretrained=tiny, training=False)
    assert (profile.language, profile.transcribe(said).text) == ("es", "tengo dos hijos")
    assert meant.score("Tengo 2 hijos.", "tengo dos hijos", language="es").errors == 0

"""The openai and wyoming packages, as they come, against the command line."""

import asyncio
import json
import os
import re
import time
import wave
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import openai
import pytest
from conftest import MEANT, SENTENCES, Server, need, run, say, serving
from wyoming.asr import Transcribe, Transcript
from wyoming.audio import AudioChunk, AudioStart, AudioStop
from wyoming.client import AsyncTcpClient
from wyoming.info import Describe, Info


def by_command_line(*arguments):
    return json.loads(run(MEANT, "transcribe", "--format", "json", *arguments))


def client_of(server):
    return openai.OpenAI(base_url=server.address + "v1", api_key="any", max_retries=0)


def transcribe(server, file, **options):
    return client_of(server).audio.transcriptions.create(model="whisper-1", file=file, **options)


@pytest.fixture(scope="module")
def server(tiny, tmp_path_factory):
    with serving(
        tmp_path_factory.mktemp("server") / "home", "--pretrained", tiny, "--wyoming-port", 0
    ) as server:
        yield server
        assert not re.search("window|water|sister", server.log.read_text())


@pytest.fixture(scope="module")
def story(tmp_path_factory):
    folder = tmp_path_factory.mktemp("story")
    first = say("Bring me twenty one apples.", folder / "1.wav", "pad", "0", "3")
    run("sox", first, say("Then close the door.", folder / "2.wav"), folder / "story.wav")
    return folder / "story.wav"


def test_every_format_has_the_command_lines_words(server, tiny, story):
    expected = by_command_line("--pretrained", tiny, story)
    text = expected["display"]
    assert "21 apples" in text
    assert transcribe(server, story, language="en", temperature=0).text == text
    assert transcribe(server, story, response_format="text") == text + "\n"
    for name, point, start in [("srt", ",", "1\n"), ("vtt", r"\.", "WEBVTT\n\n")]:
        cues = transcribe(server, story, response_format=name)
        assert cues.startswith(start)
        assert " ".join(re.findall(rf"00:00:\d\d{point}\d{{3}} --> \S+\n(.*)\n\n", cues)) == text

    verbose = transcribe(
        server, story, response_format="verbose_json", timestamp_granularities=["word", "segment"]
    )
    assert (verbose.text, verbose.language) == (text, "english")
    assert verbose.duration == pytest.approx(float(run("soxi", "-D", story)), abs=0.01)
    assert "".join(segment.text for segment in verbose.segments) == " " + text
    times = {word["word"].lower(): word for word in expected["words"]}
    number = next(word for word in verbose.words if word.word == "21")
    assert (number.start, number.end) == (times["twenty"]["start"], times["one"]["end"])
    assert verbose.words[-1].end == times["door"]["end"]

    *deltas, done = transcribe(server, story, stream=True)
    assert (done.type, done.text) == ("transcript.text.done", text)
    assert len(deltas) == 2 and "".join(event.delta for event in deltas) == text


@pytest.mark.parametrize("extension", ["webm", "m4a", "mp3", "ogg", "flac"])
def test_it_takes_what_clients_send(server, takes, tmp_path, extension):
    need("ffmpeg")
    run("ffmpeg", "-i", takes / "0.wav", tmp_path / f"take.{extension}")
    assert transcribe(server, tmp_path / f"take.{extension}").text == SENTENCES[0]


def test_a_webm_that_lacks_its_last_bytes_is_heard_and_named(
    server: Server, tiny: str, takes: Path, tmp_path: Path
) -> None:
    need("ffmpeg")
    run("ffmpeg", "-i", takes / "0.wav", "-live", "1", whole := tmp_path / "whole.webm")
    (cut := tmp_path / "cut.webm").write_bytes(whole.read_bytes()[:-300])
    assert transcribe(server, whole).to_dict() == {"text": SENTENCES[0]}
    assert transcribe(server, cut).to_dict() == {"text": SENTENCES[0], "warnings": ["broken off"]}
    plain = client_of(server).audio.transcriptions.with_raw_response.create(
        model="any", file=cut, response_format="text"
    )
    assert plain.headers["Meant-Warning"] == "broken off"
    for recogniser in (tiny, "none"):
        result = by_command_line("--pretrained", recogniser, cut)
        assert result["text"] and result["warnings"] == ["broken off"]


def test_a_prompt_or_keywords_bring_a_name_only_where_it_was_said(
    server: Server, takes: Path, tmp_path: Path
) -> None:
    spoken = say("Please call anushka today.", tmp_path / "name.wav")
    assert "Anushka" not in transcribe(server, spoken).text
    assert (
        "call Anushka today" in transcribe(server, spoken, prompt="Zoë, Anushka, Kubernetes").text
    )
    keywords = {"keywords": ["Anushka", *(f"Room {number}" for number in range(30))]}
    assert "call Anushka today" in transcribe(server, spoken, extra_body=keywords).text
    assert (
        transcribe(server, takes / "2.wav", prompt="Zoë, Anushka, Kubernetes").text == SENTENCES[2]
    )


def test_a_hinted_word_does_not_double_its_sentence(server, tmp_path):
    spoken = say("Pass me the thermometer.", tmp_path / "a.wav")
    heard = transcribe(server, spoken, prompt="thermometer, stethoscope").text
    assert heard == "Pass me the thermometer."


def test_events_are_sentences_and_subtitles_are_short(server, tmp_path):
    sentences = [
        "Is it raining today?",
        "We will stay at home and watch an old film about a family who lived on a small island in "
        "the middle of a very cold sea many years ago.",
        "Do you want to come?",
    ]
    spoken = say(" ".join(sentences), tmp_path / "a.wav")
    *deltas, _ = transcribe(server, spoken, stream=True)
    assert [event.delta.split()[0] for event in deltas] == ["Is", "We", "Do"]
    cues = transcribe(server, spoken, response_format="srt")
    found = re.findall(r"00:00:(\d\d,\d+) --> 00:00:(\d\d,\d+)\n(.+?)\n\n", cues, re.DOTALL)
    assert len(found) > len(sentences)
    for start, end, text in found:
        assert float(end.replace(",", ".")) - float(start.replace(",", ".")) <= 7
        assert re.fullmatch(r".{1,42}(\n.{1,42})?", text)


def test_only_a_client_that_can_show_doubt_is_given_a_guess(hmm_profile, tmp_path):
    unknown = say("Zebras juggle oranges.", tmp_path / "a.wav")
    with serving(tmp_path / "home", "--profile", hmm_profile, "--wyoming-port", 0) as server:
        guess = transcribe(server, unknown, response_format="verbose_json")
        assert guess.text and guess.segments[0].avg_logprob < -2.3
        assert transcribe(server, unknown).text == ""
        assert Transcript.from_event(*converse(server, command(unknown))).text == ""


def test_errors_and_models_come_in_openais_form(server, takes):
    assert "whisper-1" in [model.id for model in client_of(server).models.list()]
    for field, options in [
        ("file", {"file": ("a.wav", b"no audio")}),
        ("language", {"language": "fi"}),
        ("response_format", {"response_format": "xml"}),
        ("timestamp_granularities", {"timestamp_granularities": ["word"]}),
    ]:
        with pytest.raises(openai.BadRequestError) as error:
            transcribe(server, **{"file": takes / "0.wav", **options})
        assert (error.value.param, error.value.type) == (field, "invalid_request_error")
    with pytest.raises(openai.APIStatusError, match="25 MiB") as error:
        transcribe(server, ("big.wav", bytes(26 << 20)))
    assert error.value.status_code == 413


def test_eight_clients_at_once_each_get_their_own_words(server, takes):
    with ThreadPoolExecutor(8) as pool:
        texts = pool.map(lambda n: transcribe(server, takes / f"{n % 4}.wav").text, range(8))
    assert list(texts) == 2 * SENTENCES


def wyoming_port(server):
    while not (found := re.search(r"Wyoming is on port (\d+)", server.log.read_text())):
        assert server.process.poll() is None
        time.sleep(0.05)
    return int(found[1])


def converse(server, events):
    """Returns the events up to the first transcript or description."""

    async def talk():
        async with AsyncTcpClient("127.0.0.1", wyoming_port(server)) as client:
            for event in events:
                await client.write_event(event.event())
            replies = [await client.read_event()]
            while replies[-1].type not in ("transcript", "info"):
                replies.append(await client.read_event())
            return replies

    return asyncio.run(asyncio.wait_for(talk(), 120))


def command(path, width=2, channels=1, seconds_after=0):
    with wave.open(str(path)) as file:
        samples = np.frombuffer(file.readframes(file.getnframes()), "<i2")
    samples = np.concatenate([samples, np.tile(samples[:4000], 4 * seconds_after)])
    samples = np.repeat(samples, channels).astype(f"<i{width}") << 8 * (width - 2)
    form = {"rate": 16000, "width": width, "channels": channels}
    chunks = [
        AudioChunk(**form, audio=samples[at : at + 1024].tobytes())
        for at in range(0, len(samples), 1024)
    ]
    return [Transcribe(language="en"), AudioStart(**form), *chunks, AudioStop()]


def test_wyoming_describes_itself_and_gives_the_command_lines_words(server, tiny, story):
    program = Info.from_event(converse(server, [Describe()])[0]).asr[0]
    assert program.installed and program.models[0].languages == ["en"]
    assert not program.requires_external_vad
    assert not (program.prefers_auto_gain_enabled or program.prefers_noise_reduction_enabled)
    expected = by_command_line("--pretrained", tiny, story)["display"]
    for form in [(2, 1), (4, 2)]:
        assert Transcript.from_event(*converse(server, command(story, *form))).text == expected


def test_wyoming_always_answers(server):
    empty = converse(server, [AudioStart(rate=16000, width=2, channels=1), AudioStop()])
    assert Transcript.from_event(*empty).text == ""
    error, transcript = converse(
        server, [AudioChunk(rate=1, width=2, channels=1, audio=b"00"), AudioStop()]
    )
    assert "rate must be" in error.data["text"] and transcript.data["text"] == ""


def test_with_a_profile_both_use_it_and_wyoming_can_leave_the_end_to_its_client(
    hmm_profile: Path, takes: Path, tmp_path: Path
) -> None:
    flags = ("--profile", hmm_profile, "--wyoming-port", 0, "--no-wyoming-waits")
    with serving(tmp_path / "home", *flags) as server:
        expected = by_command_line("--profile", hmm_profile, takes / "1.wav")["display"]
        assert transcribe(server, takes / "1.wav").text == expected == SENTENCES[1]
        assert Info.from_event(converse(server, [Describe()])[0]).asr[0].requires_external_vad
        assert Transcript.from_event(*converse(server, command(takes / "1.wav"))).text == expected


def test_wyoming_hears_every_sentence_of_a_microphone_and_then_ends_the_command(
    server: Server, tmp_path: Path
) -> None:
    first = say("Turn off the heating.", tmp_path / "1.wav")
    second = say("My sister is coming today.", tmp_path / "2.wav")
    run("sox", first, second, both := tmp_path / "both.wav")

    async def talk():
        """Sends each chunk once it has been spoken, and never an `audio-stop`."""
        async with AsyncTcpClient("127.0.0.1", wyoming_port(server)) as client:
            reply = asyncio.create_task(client.read_event())
            for event in command(both, seconds_after=12)[:-1]:
                await client.write_event(event.event())
                if (await asyncio.wait([reply], timeout=1024 / 16000))[0]:
                    break
            return await asyncio.wait_for(reply, 120)

    words = re.findall(r"\w+", Transcript.from_event(asyncio.run(talk())).text.lower())
    assert " ".join(words) == "turn off the heating my sister is coming today"


def test_wyoming_gives_up_on_a_wake_word_that_nobody_follows_up(
    server: Server, takes: Path, tmp_path: Path
) -> None:
    run("sox", takes / "0.wav", hiss := tmp_path / "hiss.wav", "trim", "0", "0.3")
    with_no_stop = command(hiss, seconds_after=16)[:-1]
    assert Transcript.from_event(*converse(server, with_no_stop)).text == ""


@pytest.mark.parametrize("flags, answer", [((), "error"), (("--wyoming-any-account",), "info")])
def test_wyoming_serves_another_account_only_if_told_to(
    hmm_profile: Path, tmp_path: Path, flags: tuple[str, ...], answer: str
) -> None:
    if os.geteuid() != 0:
        pytest.skip("only root can act as another account")
    with serving(
        tmp_path / "home", "--profile", hmm_profile, "--wyoming-port", 0, *flags
    ) as server:
        request = f"""exec 3<>/dev/tcp/127.0.0.1/{wyoming_port(server)}
            echo '{{"type": "describe"}}' >&3; head -1 <&3"""
        assert json.loads(run("bash", "-c", request, user="nobody", cwd="/"))["type"] == answer

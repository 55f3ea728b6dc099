"""The openai package's Realtime client, as it comes, against the command line; and the guards."""

import base64
import contextlib
import json
import subprocess

import openai
import pytest
from conftest import MEANT, SENTENCES, run, serving, talk
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

COMPLETED = "conversation.item.input_audio_transcription.completed"


@pytest.fixture(scope="module")
def server(tiny, tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server") / "home", "--pretrained", tiny) as server:
        yield server
        assert server.log.read_text() == ""


@pytest.fixture(scope="module")
def story(tmp_path_factory):
    folder = tmp_path_factory.mktemp("story")
    run(
        "sox",
        "-R",
        talk(folder / "said.wav", *SENTENCES[:2], "Scratch that."),
        "-r",
        24000,
        folder / "story.wav",
    )
    return folder / "story.wav"


def send(connection, story, **settings):
    connection.session.update(session={"type": "transcription", "audio": {"input": settings}})
    pcm = story.read_bytes()[44:]
    # An odd size, so that samples are split.
    for first in range(0, len(pcm), 4801):
        connection.input_audio_buffer.append(
            audio=base64.b64encode(pcm[first : first + 4801]).decode()
        )


def until(connection, kind, count=1):
    events = []
    while sum(event.type == kind for event in events) < count:
        events.append(connection.recv())
        assert events[-1].type != "error" or kind == "error", events[-1]
    return events


def realtime(server, key="any"):
    return openai.OpenAI(base_url=server.address + "v1", api_key=key).realtime.connect(model="any")


def socket_to(server, path="v1/realtime", **options):
    return connect(f"ws://127.0.0.1:{server.port}/{path}", proxy=None, **options)


def status_of(server, *path, **options):
    try:
        with socket_to(server, *path, **options) as socket:
            return json.loads(socket.recv())["type"]
    except InvalidStatus as refusal:
        return refusal.response.status_code


def test_each_sentence_is_an_item_with_the_command_lines_words(server, tiny, story):
    command = [MEANT, "transcribe", "--pretrained", tiny, "--format", "json", "-"]
    printed = subprocess.run(command, input=story.read_bytes(), capture_output=True, check=True)
    expected = [json.loads(line)["display"] for line in printed.stdout.splitlines()]
    assert expected[:2] == SENTENCES[:2] and len(expected) == 3
    with realtime(server) as connection:
        send(
            connection,
            story,
            transcription={"language": "en"},
            turn_detection={"type": "server_vad"},
        )
        events = until(connection, COMPLETED, 3)
    assert [event.transcript for event in events if event.type == COMPLETED] == expected
    assert [event.delta for event in events if event.type.endswith(".delta")] == expected
    steps = ["speech_started", "speech_stopped", "committed", "added", "delta", "completed"]
    assert [event.type.split(".")[-1] for event in events] == ["created", "updated", *3 * steps]
    assert (
        len(
            {
                event.item_id
                for event in events
                if event.type in (COMPLETED, "input_audio_buffer.speech_started")
            }
        )
        == 3
    )
    for event in events:
        type(event).model_validate(event.to_dict())


def test_a_commit_gives_the_words_of_the_file_and_a_clear_drops_them(server, tiny, story):
    expected = json.loads(run(MEANT, "transcribe", "--pretrained", tiny, "--format", "json", story))
    with realtime(server) as connection:
        send(connection, story, turn_detection=None)
        connection.input_audio_buffer.clear()
        connection.input_audio_buffer.commit()
        assert until(connection, "error")[-1].error.code == "input_audio_buffer_commit_empty"
        send(connection, story)
        connection.input_audio_buffer.commit()
        assert until(connection, COMPLETED)[-1].transcript == expected["display"]


def test_a_faulty_event_is_named_and_the_session_goes_on(server):
    def update(**settings):
        return json.dumps({"type": "session.update", "session": {"audio": {"input": settings}}})

    faults = {
        "{": "JSON object",
        '{"type": "response.create"}': "only transcribes",
        '{"type": "input_audio_buffer.append", "audio": "!"}': "audio must be base64",
        update(format={"type": "audio/pcmu"}): "must be audio/pcm",
        update(format={"rate": 5}): "session.audio.input.format.rate must be from 8000",
        update(transcription={"language": "zu"}): "language must be",
    }
    with socket_to(server) as socket:
        socket.recv()
        for event, cause in faults.items():
            socket.send(event)
            assert cause in json.loads(socket.recv())["error"]["message"]
        socket.send(update(turn_detection=None, format={"rate": 192000}))
        assert json.loads(socket.recv())["type"] == "session.updated"
        for _ in range(4):
            socket.send(
                json.dumps({"type": "input_audio_buffer.append", "audio": "A" * 20_000_000})
            )
        assert "longer than the limit" in json.loads(socket.recv())["error"]["message"]
        with pytest.raises(ConnectionClosed):
            socket.recv()


def test_it_has_the_guards_and_limits_of_the_rest(server, tiny, tmp_path):
    for path in ["v1/realtime", "api/realtime"]:
        assert status_of(server, path, origin="http://elsewhere.example") == 403
    assert server.request("GET", "/v1/realtime")[0] == 400

    with serving(
        tmp_path / "home", "--pretrained", tiny, "--token", "all", "--api-key", "some"
    ) as locked:
        keyed = {"subprotocols": ["realtime", "openai-insecure-api-key.some"]}
        assert status_of(locked) == 401
        assert status_of(locked, "api/realtime", **keyed) == 403
        locked.headers = {"Authorization": "Bearer all"}
        with contextlib.ExitStack() as streams:
            own = streams.enter_context(realtime(locked, locked.post("key")["key"]))
            for _ in range(7):
                streams.enter_context(socket_to(locked, **keyed))
            assert status_of(locked, **keyed) == 429
            own.input_audio_buffer.append(audio="AAAA")
            locked.post("delete-everything")
            own.input_audio_buffer.append(audio="AAAA")
            assert "nobody's" in until(own, "error")[-1].error.message

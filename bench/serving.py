"""Prints `work, ours, beside, target` for `meant serve`. See serving.sh.

usage: serving.py MEANT MODEL AUDIO_FOLDER
"""

import http.client
import json
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import urlsplit

ROUTE = "/v1/audio/transcriptions"
TYPE = "multipart/form-data; boundary=edge"


def form(audio: bytes) -> bytes:
    start = b'--edge\r\nContent-Disposition: form-data; name="%s"\r\n\r\n'
    return start % b"model" + b"meant\r\n" + start % b"file" + audio + b"\r\n--edge--\r\n"


def ask(port: int | None, file: Path) -> str:
    """On a connection of its own, as Home Assistant and curl do."""
    connection = http.client.HTTPConnection("127.0.0.1", port)
    connection.request("POST", ROUTE, form(file.read_bytes()), {"Content-Type": TYPE})
    text = str(json.load(connection.getresponse())["text"])
    connection.close()
    return text


def seconds_for(port: int | None, files: list[Path]) -> float:
    start = time.monotonic()
    for file in files:
        ask(port, file)
    return time.monotonic() - start


def seconds_of_recognition(command: list[str | Path]) -> float:
    """From the first result to the last, which leaves out the start and the first recording."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as program:
        assert program.stdout is not None
        times = [time.monotonic() for _ in program.stdout]
    return times[-1] - times[0]


def megabytes(process: int) -> int:
    status = Path(f"/proc/{process}/status").read_text()
    return int(status.split("VmRSS:")[1].split()[0]) // 1024


def begin_upload(port: int | None, body: bytes, sent: int) -> socket.socket:
    client = socket.create_connection(("127.0.0.1", port))
    head = f"POST {ROUTE} HTTP/1.1\r\nHost: localhost\r\nContent-Type: {TYPE}\r\n"
    client.sendall(f"{head}Content-Length: {len(body)}\r\n\r\n".encode() + body[:sent])
    return client


def report(work: str, ours: float, beside: float, target: str) -> None:
    print(work, f"{ours:.4g}", f"{beside:.4g}", target, sep="\t", flush=True)


def measure(
    transcribe: list[str | Path], files: list[Path], port: int | None, process: int
) -> None:
    printed = subprocess.check_output(
        [*transcribe, "--format", "json", *files], stderr=subprocess.DEVNULL
    )
    expected = [json.loads(line)["display"] for line in printed.splitlines()]
    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(lambda file: ask(port, file), files))
    right = sum(ours == theirs for ours, theirs in zip(answers, expected, strict=True))
    report("Eight clients at once: answers as the command line's, of all", right, len(files), "1")

    recognition = seconds_of_recognition([*transcribe, *files])
    alone = seconds_for(port, files[1:])
    report("Seconds of requests, beside the command line's recognition", alone, recognition, "1.1")

    long = form(subprocess.check_output(["sox", "-V1", *files, "-t", "wav", "-"]))
    stalled = [begin_upload(port, long, 1000) for _ in range(100)]
    for _ in range(8):
        with begin_upload(port, long, len(long)):
            time.sleep(0.1)
    report(
        "The same after 100 clients stall and 8 vanish", seconds_for(port, files[1:]), alone, "1"
    )
    for client in stalled:
        client.close()

    short = sorted(files, key=lambda file: file.stat().st_size)[:10]
    seconds_for(port, 5 * short)
    before = megabytes(process)
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda file: ask(port, file), 100 * short))
    report("MB after a thousand requests, beside before", megabytes(process), before, "1")


def main(meant: str, model: str, folder: str) -> None:
    flags = ["--pretrained", model, "--jobs", "1"]
    with subprocess.Popen(
        [meant, "serve", "--home", "home", "--port", "0", *flags], stdout=subprocess.PIPE, text=True
    ) as server:
        assert server.stdout is not None
        try:
            port = urlsplit(server.stdout.readline().strip()).port
            measure(
                [meant, "transcribe", *flags],
                sorted(Path(folder).glob("*.wav"))[:32],
                port,
                server.pid,
            )
        finally:
            server.terminate()


if __name__ == "__main__":
    main(*sys.argv[1:])

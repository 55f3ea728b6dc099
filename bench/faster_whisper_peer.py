"""faster-whisper as most people run it on a CPU: 8-bit, beam 5, English, and here one thread.

usage: faster_whisper_peer.py MODEL < wav.scp

It does not retry at higher temperatures, and stops at four tokens a second. Both save it time.
"""

import sys


def main(folder: str) -> None:
    # They are installed for converting the model, and loading them would be charged to the peer.
    sys.modules.update(dict.fromkeys(["torch", "transformers"]))  # type: ignore[arg-type]
    import faster_whisper  # noqa: PLC0415

    model = faster_whisper.WhisperModel(folder, device="cpu", compute_type="int8", cpu_threads=1)
    for line in sys.stdin:
        name, path = line.rstrip("\n").split(maxsplit=1)
        audio = faster_whisper.decode_audio(path)
        segments, _ = model.transcribe(
            audio,
            language="en",
            temperature=0,
            without_timestamps=True,
            max_new_tokens=min(440, 8 + len(audio) // 4000),
        )
        print(name, *(segment.text.strip() for segment in segments))


if __name__ == "__main__":
    main(sys.argv[1])

"""faster-whisper as most people run it on a CPU: 8-bit, beam 5, and here one thread.

usage: faster_whisper_peer.py MODEL [LANGUAGE] < wav.scp

It does not retry at higher temperatures, and stops at four tokens a second, or twelve outside
English. Both save it time.
"""

import sys


def main(folder: str, language: str = "en") -> None:
    # They are installed for converting the model, and loading them would be charged to the peer.
    sys.modules.update(dict.fromkeys(["torch", "transformers"]))  # type: ignore[arg-type]
    import faster_whisper  # noqa: PLC0415

    model = faster_whisper.WhisperModel(folder, device="cpu", compute_type="int8", cpu_threads=1)
    for line in sys.stdin:
        name, path = line.rstrip("\n").split(maxsplit=1)
        audio = faster_whisper.decode_audio(path)
        segments, _ = model.transcribe(
            audio,
            language=language,
            temperature=0,
            without_timestamps=True,
            max_new_tokens=min(440, 8 + len(audio) // (4000 if language == "en" else 1333)),
        )
        print(name, *(segment.text.strip() for segment in segments))


if __name__ == "__main__":
    main(*sys.argv[1:3])

"""Correcting another recogniser for one speaker, with no audio."""

import os
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ._library import Call, PathLike, Progress, encoded, native
from ._results import Confusions, confusions_of

Method = Literal["best", "own", "identity", "generic", "speaker"]
Tokens = PathLike | Sequence[str] | Mapping[str, int]


def _output_of(heard: PathLike | Iterable[str | ArrayLike]) -> native.Output:
    output = native.Output()
    if isinstance(heard, str | os.PathLike):
        output.add_path(encoded(heard))
        return output
    for utterance in heard:
        if isinstance(utterance, str):
            output.add_text(utterance)
            continue
        posteriors = np.ascontiguousarray(utterance, dtype=np.float32)
        if posteriors.ndim == 3 and len(posteriors) == 1:
            posteriors = posteriors[0]
        if posteriors.ndim != 2:
            raise ValueError(f"posteriors must be frames by tokens, not {posteriors.shape}")
        output.add_posteriors(posteriors)
    return output


def _symbols_of(tokens: Tokens) -> bytes | dict[int, str]:
    if isinstance(tokens, str | os.PathLike):
        return encoded(tokens)
    if isinstance(tokens, Mapping):
        return {number: token for token, number in tokens.items()}
    return dict(enumerate(tokens))


class Corrector:
    """What `meant enroll --heard` learns, and `meant correct` uses."""

    def __init__(self, corrector: native.Corrector) -> None:
        self._native = corrector

    @classmethod
    def learn(
        cls,
        heard: PathLike | Iterable[str | ArrayLike],
        said: PathLike | Iterable[str],
        *,
        lm: PathLike | None = None,
        words: PathLike | None = None,
        lexicon: PathLike | None = None,
        tokens: Tokens = (),
        progress: Progress | None = None,
    ) -> "Corrector":
        """From what the recogniser heard and what was really said, as files or in pairs.

        Each thing heard is text, or a CTC model's posteriors over `tokens`.
        """
        call = Call(progress)
        settings = native.EnrolmentSettings()
        settings.lm, settings.words, settings.lexicon = (
            encoded(lm),
            encoded(words),
            encoded(lexicon),
        )
        settings.listener = call.listener
        output, symbols = _output_of(heard), _symbols_of(tokens)
        truth = encoded(said) if isinstance(said, str | os.PathLike) else list(said)
        return cls(call.run(lambda: native.Corrector.learn(output, truth, symbols, settings)))

    @classmethod
    def load(cls, path: PathLike) -> "Corrector":
        return cls(native.Corrector.load(encoded(path)))

    def save(self, path: PathLike) -> None:
        self._native.save(encoded(path))

    def correct(self, heard: str | ArrayLike, *, method: Method = "best") -> str:
        """The words that were meant, for one utterance's text or posteriors."""
        return self._correct(_output_of([heard]), method)[0][1]

    def correct_file(self, path: PathLike, *, method: Method = "best") -> dict[str, str]:
        """The same by id, for a file or folder in any form that `meant correct` reads."""
        return dict(self._correct(_output_of(path), method))

    @cached_property
    def confusions(self) -> Confusions:
        """For phones inside a word, and for insertions after a consonant."""
        return confusions_of(self._native.confusions())

    def _correct(self, output: native.Output, method: Method) -> list[tuple[str, str]]:
        call = Call()
        return call.run(lambda: self._native.correct(output, method, call.listener))

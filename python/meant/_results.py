"""What the package returns. All of it is plain data."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ._library import native


@dataclass(frozen=True)
class Word:
    text: str
    start: float
    end: float
    confidence: float
    """For the method "best", the probability that the word is right."""


@dataclass(frozen=True)
class Alternative:
    text: str
    probability: float


@dataclass(frozen=True)
class Transcription:
    text: str
    """As `meant transcribe` prints it: numbers as words, and no punctuation."""
    display: str
    """With capitals, punctuation and digits."""
    confidence: float
    words: tuple[Word, ...]
    alternatives: tuple[Alternative, ...]
    """The likeliest first."""
    heard: tuple[str, ...]
    """The phones that were heard."""
    reason: str
    """Why there is no text, such as "no speech"."""
    warnings: tuple[str, ...]


def transcription_of(result: native.Transcription) -> Transcription:
    return Transcription(
        result.text,
        result.display,
        result.confidence,
        tuple(Word(*word) for word in result.words()),
        tuple(Alternative(*other) for other in result.alternatives()),
        tuple(result.heard.split()),
        result.reason,
        tuple(result.warnings),
    )


@dataclass(frozen=True)
class Summary:
    """How well a profile should do on new sentences like its enrolment's."""

    recordings: int
    words_tried: int
    """With none, the error rates say nothing."""
    expected_wer: float
    """In %. The next two are its 90% interval."""
    expected_wer_low: float
    expected_wer_high: float
    advice: str
    record_next: list[str]


@dataclass(frozen=True, eq=False)
class Confusions:
    """C: `matrix[i, j]` is the probability that `intended[i]` is heard as `heard[j]`.

    The first name of each is "<eps>": its row holds the insertions, and its column the deletions.
    """

    matrix: NDArray[np.float64]
    intended: list[str]
    heard: list[str]


def confusions_of(table: tuple[list[str], list[str], list[list[float]]]) -> Confusions:
    intended, heard, rows = table
    return Confusions(np.array(rows), intended, heard)

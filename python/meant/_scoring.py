"""Word errors, counted as `meant score` and sclite count them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from ._library import Call, PathLike, encoded, native


@dataclass(frozen=True)
class WordErrors:
    correct: int = 0
    substitutions: int = 0
    deletions: int = 0
    insertions: int = 0

    @property
    def errors(self) -> int:
        return self.substitutions + self.deletions + self.insertions

    @property
    def wer(self) -> float:
        """Errors per 100 words of the reference."""
        words = self.correct + self.substitutions + self.deletions
        return 100 * self.errors / words if words else math.inf if self.errors else 0.0


def score(
    reference: str | Iterable[str], hypothesis: str | Iterable[str], *, language: str = "en"
) -> WordErrors:
    """Of a sentence, or of several in pairs. Case, punctuation and "3" for "three" do not count."""
    sides = ([side] if isinstance(side, str) else side for side in (reference, hypothesis))
    counts = [
        native.score_sentence(said, heard, language) for said, heard in zip(*sides, strict=True)
    ]
    return WordErrors(*(sum(column) for column in zip(*counts, strict=True)))


def score_files(reference: PathLike, hypothesis: PathLike, *, language: str = "en") -> WordErrors:
    """Of two files in any format that `meant score` takes, paired by id."""
    call = Call()
    return WordErrors(
        *call.run(
            lambda: native.score_files(
                encoded(reference), encoded(hypothesis), call.listener, language
            )
        )
    )

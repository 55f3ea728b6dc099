"""Enrolling a speaker, and transcribing them."""

import os
import threading
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import Call, PathLike, Progress, encoded, logging_listener, native
from ._results import Confusions, Summary, Transcription, confusions_of, transcription_of

Method = Literal["best", "base", "mllr", "metamodel", "wfst", "pretrained", "tuned"]
Recording = tuple[PathLike, str] | tuple[ArrayLike, int, str]
Result = TypeVar("Result")


def _samples_of(audio: ArrayLike) -> NDArray[np.float32]:
    """One channel at a full scale of 1, from floats at that scale or from PCM integers."""
    array = np.asarray(audio)
    if array.dtype.kind not in "fiu" or array.dtype.kind in "iu" and array.itemsize > 4:
        raise TypeError(f"samples must be floats, or integers of up to 32 bits, not {array.dtype}")
    if array.ndim not in (1, 2):
        raise ValueError(f"samples must have one dimension or two, not {array.ndim}")
    samples = array.astype(np.float32)
    if array.dtype.kind != "f":
        samples = samples / 2 ** (8 * array.itemsize - 1) - (array.dtype.kind == "u")
    # soundfile has the channels last, and torchaudio first.
    if samples.ndim == 2 and samples.size > 0:
        samples = samples.mean(axis=int(samples.shape[0] >= samples.shape[1]))
    return np.ascontiguousarray(samples, dtype=np.float32).reshape(-1)


def _usual_pretrained() -> str:
    return os.environ.get("MEANT_PRETRAINED") or "whisper-small"


class Session:
    """Transcribes audio as it arrives. Transcriber.session makes one."""

    def __init__(
        self,
        transcriber: native.Transcriber,
        rate: int,
        settings: native.SessionSettings,
        threads: int,
    ) -> None:
        sentences: list[Transcription] = []
        if settings.follows_speaker or settings.pause_seconds > 0:
            settings.on_sentence = lambda sentence: sentences.append(transcription_of(sentence))
        self._sentences = sentences
        self._threads = threads
        self._lock = threading.Lock()
        self._native = Call(threads=threads).run(
            lambda: native.Session(transcriber, rate, settings)
        )

    def accept(self, samples: ArrayLike) -> list[Transcription]:
        """Returns the sentences that have just ended."""
        block = _samples_of(samples)
        return self._run(lambda: self._ended_by(lambda: self._native.accept(block)))

    def partial(self) -> Transcription:
        """A guess at the unfinished sentence. It changes no later result."""
        return transcription_of(self._run(self._native.partial))

    def finish(self) -> list[Transcription]:
        """Ends the audio, and returns the sentences that are left."""

        def finish() -> None:
            rest = self._native.finish()
            if rest.text:
                self._sentences.append(transcription_of(rest))

        return self._run(lambda: self._ended_by(finish))

    def cancel(self) -> None:
        """From any thread, and for good: the other methods raise Cancelled."""
        self._native.cancel()

    def _ended_by(self, step: Callable[[], None]) -> list[Transcription]:
        step()
        ended = self._sentences.copy()
        self._sentences.clear()
        return ended

    def _run(self, work: Callable[[], Result]) -> Result:
        with self._lock:
            try:
                return Call(threads=self._threads).run(work)
            except KeyboardInterrupt:
                self.cancel()  # Some of the audio has been lost.
                raise


class Transcriber:
    """Making one takes a moment, so keep it. Threads may share one.

    With no profile, it runs `pretrained`, $MEANT_PRETRAINED or whisper-small as they come, in
    `language`, such as "es". With one, `only` runs just one of its models.
    `phrases` or `lm` take the place of the profile's. No result depends on `threads`; 0 is all.
    """

    def __init__(
        self,
        profile: "Profile | None" = None,
        *,
        method: Method = "best",
        phrases: PathLike | None = None,
        lm: PathLike | None = None,
        pretrained: PathLike | None = None,
        only: PathLike | None = None,
        language: str | None = None,
        alternatives: int = 5,
        min_confidence: float = 0,
        threads: int = 0,
    ) -> None:
        settings = native.TranscriptionSettings()
        settings.method = method
        settings.phrases, settings.lm = encoded(phrases), encoded(lm)
        settings.pretrained = encoded(pretrained if pretrained or profile else _usual_pretrained())
        settings.only, settings.language = encoded(only), language or ""
        settings.word_details, settings.alternatives = True, alternatives
        settings.min_confidence = min_confidence
        settings.listener = logging_listener()
        self._threads = threads
        self._native = Call(threads=threads).run(
            lambda: (
                native.Transcriber(profile._native, settings)
                if profile
                else native.Transcriber.without_profile(settings)
            )
        )

    def transcribe(self, audio: PathLike | ArrayLike, rate: int | None = None) -> Transcription:
        """A file in any format that the program reads; or an array of samples, and their rate."""
        call = Call(threads=self._threads)
        if isinstance(audio, str | os.PathLike):
            path = encoded(audio)
            return transcription_of(call.run(lambda: self._native.file(path)))
        if rate is None:
            raise TypeError("samples need their rate, as in transcribe(samples, 16000)")
        samples = _samples_of(audio)
        return transcription_of(call.run(lambda: self._native.samples(samples, rate)))

    def session(self, rate: int, *, pause: float | None = None, prompt: str = "") -> Session:
        """A sentence ends at the speaker's own pause, or at one of `pause` seconds.

        With a pause of 0, all the audio is one sentence. `prompt` holds words to lean to.
        """
        settings = native.SessionSettings()
        settings.follows_speaker, settings.pause_seconds = pause is None, pause or 0
        settings.prompt = prompt
        return Session(self._native, rate, settings, self._threads)


class Profile:
    """All that is needed to transcribe one speaker. It is health data."""

    def __init__(self, profile: native.Profile) -> None:
        self._native = profile
        self._transcribers: dict[Method, Transcriber] = {}

    @property
    def language(self) -> str:
        """Its code, such as "en"."""
        return self._native.language()

    def save(self, path: PathLike) -> None:
        """Whole or not at all, and for its owner's eyes only."""
        self._native.save(encoded(path))

    def transcribe(
        self, audio: PathLike | ArrayLike, rate: int | None = None, *, method: Method = "best"
    ) -> Transcription:
        """See Transcriber, which has more settings."""
        return self._transcriber(method).transcribe(audio, rate)

    def session(self, rate: int, *, pause: float | None = None, prompt: str = "") -> Session:
        """See Transcriber."""
        return self._transcriber("best").session(rate, pause=pause, prompt=prompt)

    @cached_property
    def summary(self) -> Summary:
        return Summary(*self._native.summary())

    @cached_property
    def confusions(self) -> Confusions:
        """What the HMMs hear this speaker say, smoothed towards typical speakers."""
        return confusions_of(self._native.confusions())

    def _transcriber(self, method: Method) -> Transcriber:
        if method not in self._transcribers:
            self._transcribers[method] = Transcriber(self, method=method)
        return self._transcribers[method]


def load(path: PathLike) -> Profile:
    """A profile that Profile.save or `meant enroll` wrote."""
    return Profile(Call().run(lambda: native.Profile.load(encoded(path))))


def enroll(
    recordings: PathLike | Iterable[Recording],
    *,
    phrases: PathLike | None = None,
    lm: PathLike | None = None,
    words: PathLike | None = None,
    lexicon: PathLike | None = None,
    pretrained: PathLike | None = None,
    model: PathLike | None = None,
    language: str | None = None,
    earlier: Profile | None = None,
    training: bool = True,
    afresh: bool = False,
    progress: Progress | None = None,
    threads: int = 0,
) -> Profile:
    """Learns one speaker, as `meant enroll` does with the flags of the same names.

    `recordings` is a folder, or holds (path, text) and (samples, rate, text). They are added to
    those of `earlier`. `pretrained` is by default that profile's, $MEANT_PRETRAINED or
    whisper-small, which `fetch` downloads; with "none", the HMMs work alone.
    With no `training`, they are corrections, and count within about a second.
    `progress(task, done, total)` is called on this thread, and cancels by raising.
    """
    call = Call(progress, threads)
    settings = native.EnrolmentSettings()
    settings.phrases, settings.lm, settings.words = encoded(phrases), encoded(lm), encoded(words)
    settings.lexicon, settings.model = encoded(lexicon), encoded(model)
    settings.pretrained = encoded(pretrained if pretrained or earlier else _usual_pretrained())
    settings.training, settings.afresh = training, afresh
    settings.language = language or ""
    settings.listener = call.listener
    enrolment = (
        native.Enrolment(earlier._native, settings) if earlier else native.Enrolment(settings)
    )
    if isinstance(recordings, str | os.PathLike):
        folder = encoded(recordings)
        call.run(lambda: enrolment.add_folder(folder))
    else:
        for recording in recordings:
            if len(recording) == 2:
                enrolment.add_file(encoded(recording[0]), recording[1])
            else:
                enrolment.add_samples(_samples_of(recording[0]), recording[1], recording[2])
    return Profile(call.run(enrolment.fit))

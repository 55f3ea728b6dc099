"""Speech recognition that learns one person's impaired speech.

    profile = meant.enroll("recordings", phrases="phrases.txt")
    profile.transcribe("new.wav").text

Long calls release the GIL, and Ctrl-C cancels them. What the user should know, such as a recording
that was left out, goes to the logger "meant".
"""

from ._correction import Corrector
from ._library import native as _native
from ._program import fetch
from ._results import Alternative, Confusions, Summary, Transcription, Word
from ._scoring import WordErrors, score, score_files
from ._speaker import Profile, Session, Transcriber, enroll, load

Error = _native.Error
NotFetchedError = _native.NotFetchedError
Cancelled = _native.Cancelled
__version__: str = _native.version()

__all__ = [
    "Alternative",
    "Cancelled",
    "Confusions",
    "Corrector",
    "Error",
    "NotFetchedError",
    "Profile",
    "Session",
    "Summary",
    "Transcriber",
    "Transcription",
    "Word",
    "WordErrors",
    "enroll",
    "fetch",
    "load",
    "score",
    "score_files",
]

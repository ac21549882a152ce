"""A lesson as one word, for `Learn#lesson=WORD`. It is packed as a scene is."""

from apdr.lessons import limits
from apdr.lessons.errors import Fault, LessonError
from apdr.scene.errors import SceneError
from apdr.scene.link import pack, unpack


def encode(text: str) -> str:
    """The word that holds a lesson's text."""
    return pack(text.encode())


def decode(word: str) -> bytes:
    """The lesson's bytes, for `read_lesson`. Raises LessonError."""
    try:
        data = unpack(word, "lesson", limits.LINK_CHARACTERS, limits.FILE_BYTES)
    except SceneError as error:
        raise LessonError([Fault(None, str(error))]) from None
    if len(data) > limits.FILE_BYTES:
        message = f"The link's lesson is over {limits.FILE_BYTES // 1000} kB, the limit."
        raise LessonError([Fault(None, message)])
    return data

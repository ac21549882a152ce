"""A scene as one word in an address: "v1", then its JSON, deflated, in base 32.

Letters and digits survive every chat program, and zlib's checksum notices a damaged link.
Floats are written in full, so a link repeats its run bit for bit.
"""

import base64
import json
import re
import zlib

from apdr.scene import limits
from apdr.scene.errors import SceneError, quoted
from apdr.scene.model import Scene
from apdr.scene.reader import read_scene

VERSION = 1


def encode(scene: Scene) -> str:
    """The word that holds the scene."""
    text = json.dumps(scene.brief(), separators=(",", ":"), ensure_ascii=False)
    return pack(text.encode())


def decode(word: str) -> Scene:
    """The scene in a word made by `encode`."""
    return read_scene(unpack(word, "scene", limits.LINK_CHARACTERS, limits.FILE_BYTES))


def pack(data: bytes) -> str:
    """Any bytes as a word."""
    packed = base64.b32encode(zlib.compress(data, 9))
    # Base 32 has no 1, and the first character of a zlib stream is a letter.
    return f"v{VERSION}{packed.decode().rstrip('=').lower()}"


def unpack(word: str, noun: str, most_characters: int, most_bytes: int) -> bytes:
    """The bytes in a word made by `pack`, cut at one over `most_bytes`. Errors name the `noun`."""
    if len(word) > most_characters:
        raise SceneError(f"The link is over {most_characters:,} characters, the limit.")
    word = re.sub(r"\s", "", word).rstrip(".,;:!?)]>'\"").lower()
    head = re.match(r"v([0-9]{1,6})", word)
    if head is None:
        raise SceneError(
            f'The link is damaged: its {noun} starts with {quoted(word[:8])}, not "v1".'
        )
    if int(head[1]) != VERSION:
        raise SceneError(
            f"The link is of version {head[1]}, and this version of apdr reads {VERSION}. "
            "Update apdr to open it."
        )
    body = word[head.end() :]
    if stray := re.search(r"[^a-z2-7]", body):
        place = head.end() + stray.start() + 1
        raise SceneError(
            f"The link is damaged: its {noun} has {quoted(stray[0])} at place {place}."
        )
    packed = base64.b32decode(body + "a" * (-len(body) % 8), casefold=True)[: len(body) * 5 // 8]
    inflater = zlib.decompressobj()
    try:
        text = inflater.decompress(packed, most_bytes + 1)
    except zlib.error:
        raise SceneError(f"The link is damaged: some characters of its {noun} changed.") from None
    if not inflater.eof and len(text) <= most_bytes:
        raise SceneError(
            f"The link is cut off after {len(word)} characters of its {noun}. Copy all of it."
        )
    return text

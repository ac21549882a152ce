"""The examples, the lessons and the prose about the paper."""

from importlib import resources


def read_text(path: str) -> str:
    """A file in this folder, read as UTF-8, with each line ending as a line feed."""
    return resources.files(__name__).joinpath(path).read_text("utf-8-sig")

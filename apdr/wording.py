"""Phrases that messages share."""


def counted(number: int, noun: str) -> str:
    """'1 iteration', '1,000 iterations'."""
    if number == 1:
        return f"1 {noun}"
    return f"{number:,} {noun}s"

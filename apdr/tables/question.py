"""What a user asks of a file: all that the command's flags and the page's controls can set."""

from typing import NamedTuple

from apdr.tables.model import Layout, Table
from apdr.tables.roles import Role


class Question(NamedTuple):
    """The class `first`, by default the table's first, against `second` or else all the rest."""

    label: str = ""
    first: str | None = None
    second: str | None = None
    roles: tuple[tuple[str, Role], ...] = ()  # by column, those that the user gave
    layout: Layout = Layout()

    def with_role(self, role: Role, *names: str) -> "Question":
        """In place of any that these columns had."""
        return self._replace(roles=tuple((dict(self.roles) | dict.fromkeys(names, role)).items()))

    def flags(self, beyond: "Question | None" = None) -> list[str]:
        """The command's arguments that ask it; or those to add to the ones of another question."""
        words, known = [], _settings(beyond) if beyond else []
        for flag, value in _settings(self):
            if value is not None and value is not False and (flag, value) not in known:
                words.append("--" + flag.replace("_", "-"))
                words += [] if value is True else [str(value)]
        return words


def _settings(question: Question) -> list[tuple[str, object]]:
    classes = {"label": question.label, "class": question.first, "against": question.second}
    roles = [("leave-out" if role == "left out" else role, name) for name, role in question.roles]
    return [*classes.items(), *roles, *question.layout._asdict().items()]


def read(data: bytes, layout: Layout, label: str = "") -> Table:
    """`read_table`, for a server that hands it to a worker so as not to load pyarrow's 36 MB."""
    from apdr.tables.reader import read_table

    return read_table(data, layout, label)

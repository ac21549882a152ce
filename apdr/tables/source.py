"""A file and the choices in reading it, for code that must not load pyarrow: it takes 36 MB."""

from dataclasses import dataclass, field

from apdr.tables.model import Layout, Table


@dataclass(frozen=True)
class Source:
    """The arguments of `read_table`."""

    data: bytes = field(repr=False)
    decimal: str | None = None
    layout: Layout = field(default_factory=Layout)

    def read(self) -> Table:
        """Raises TableError."""
        from apdr.tables.reader import read_table

        return read_table(self.data, self.decimal, self.layout)

"""The package's layers, as pyproject.toml lists them."""

from pathlib import Path

from importlinter.cli import EXIT_STATUS_SUCCESS, lint_imports


def test_imports_point_downwards():
    settings = Path(__file__).parents[1] / "pyproject.toml"
    assert lint_imports(str(settings), no_cache=True) == EXIT_STATUS_SUCCESS

"""The time limit holds inside Playwright, and the browser serves the next test."""

from tests.test_time_limit import pytestmark, run_pytest  # noqa: F401


def test_a_script_that_never_returns(tmp_path):
    source = """
        import pytest
        from tests.browser.conftest import browser

        @pytest.fixture
        def page(browser):
            with browser.new_page() as opened:
                yield opened

        @pytest.mark.timeout(1, func_only=True)
        def test_stuck(page):
            page.evaluate("new Promise((resolve) => { window.kept = resolve; })")

        def test_next(page):
            assert page.evaluate("6 * 7") == 42
    """
    code, printed, outcomes = run_pytest(tmp_path, source, "--numprocesses=1")
    assert (code, outcomes) == (1, ["FAILED test_stuck", "PASSED test_next"]), printed
    assert "from pytest-timeout" in printed

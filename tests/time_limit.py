"""A pytest plugin that covers the waits which pytest-timeout leaves without a limit."""

import faulthandler
import os
import signal
import sys
import threading

import pytest
from pytest_timeout import is_debugging

REPEAT_SECONDS = 30
KILL_SECONDS = 100
_SETTINGS = pytest.StashKey()
_STDERR = pytest.StashKey()


def pytest_configure(config):
    config.stash[_STDERR] = os.dup(sys.__stderr__.fileno())  # while it is not captured


def _kill_after(seconds, config):
    """Print every thread's stack and end the process. xdist then starts another worker."""
    if not is_debugging():
        faulthandler.dump_traceback_later(seconds, exit=True, file=config.stash[_STDERR])


@pytest.hookimpl(wrapper=True)
def pytest_timeout_set_timer(item, settings):
    """The alarm repeats, since a `finally` may wait again. Compiled code does not hear it."""
    handled = yield
    if not settings.func_only:
        item.stash[_SETTINGS] = settings
    if settings.method == "signal":
        repeat = min(settings.timeout, REPEAT_SECONDS)
        signal.setitimer(signal.ITIMER_REAL, settings.timeout, repeat)
    _kill_after(settings.timeout + KILL_SECONDS, item.config)
    return handled


@pytest.hookimpl(tryfirst=True)
def pytest_timeout_cancel_timer():
    faulthandler.cancel_dump_traceback_later()


@pytest.hookimpl(wrapper=True)
def _timed_phase(item):
    """Each phase has its own clock. pytest-timeout's stops at a failure, before the teardown."""
    settings = item.stash.get(_SETTINGS, None)
    if settings is None:
        return (yield)
    item.config.hook.pytest_timeout_set_timer(item=item, settings=settings)
    try:
        return (yield)
    finally:
        item.config.hook.pytest_timeout_cancel_timer(item=item)


pytest_runtest_setup = pytest_runtest_call = pytest_runtest_teardown = _timed_phase


def pytest_unconfigure(config):
    """Python's exit waits for every thread that is not a daemon. This hook runs before that."""
    threading._register_atexit(_kill_after, KILL_SECONDS, config)

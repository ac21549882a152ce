"""The conversation that every host holds, through the browser's Python."""

import base64
import inspect
import pickle

import pytest

from tests import test_protocol
from tests.site.helpers import in_python, new_session

globals().update(
    (name, test)
    for name, test in vars(test_protocol).items()
    if name.startswith("test_")
    and inspect.isfunction(test)
    and "post" in inspect.signature(test).parameters
)


@pytest.fixture
def post(running, monkeypatch):
    """Replies are compared bit for bit, so what they should be is computed in the browser too."""

    def in_browser(function):
        def call(*arguments):
            code = f"""import base64, pickle
function, arguments = pickle.loads({pickle.dumps((function, arguments))!r})
base64.b64encode(pickle.dumps(function(*arguments))).decode()"""
            return pickle.loads(base64.b64decode(in_python(running, code)))

        return call

    for name in ("make_tangent", "export"):
        monkeypatch.setattr(test_protocol, name, in_browser(getattr(test_protocol, name)))
    return new_session(running)

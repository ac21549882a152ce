"""The `apdr` command."""

import errno
import io
import json
import signal
import socket
import threading

import pandas as pd
import pytest
from click.testing import CliRunner

from apdr.cli import main
from apdr.content.examples import FIRST, PRESETS
from apdr.server import launch


def run(*arguments, scene=FIRST):
    return CliRunner().invoke(main, arguments, input=scene.to_json())


@pytest.mark.parametrize(
    ("name", "verdict"), [("E2", "intersect"), ("E3", "near"), ("disjoint", "disjoint")]
)
def test_solve_exits_0_for_any_verdict(name, verdict):
    plain, as_json = (run("solve", "-", *flag, scene=PRESETS[name]) for flag in ([], ["--json"]))
    fields = json.loads(as_json.stdout)
    assert (plain.exit_code, as_json.exit_code, fields["verdict"]) == (0, 0, verdict)
    assert plain.stdout.startswith(fields["message"])
    assert fields["x"] == PRESETS[name].solve().x.tolist()
    assert (fields["separator"] is not None) == (verdict == "disjoint")


def test_bad_input_exits_2(tmp_path):
    (tmp_path / "bad.json").write_text('{"a": 1')
    for arguments, message in [
        (("solve", str(tmp_path / "bad.json")), "bad.json: Not valid JSON at line 1"),
        (("solve", str(tmp_path / "none.json")), "No such file"),
        (("sweep", "-", "--starts", "999999"), "the limit is 1,000,000"),
        (("export", "-", "run.mp4"), "must end in one of"),
        (("export", "-", str(tmp_path / "no" / "run.csv")), "Cannot write"),
    ]:
        outcome = run(*arguments)
        assert (outcome.exit_code, outcome.stdout) == (2, "")
        assert message in outcome.stderr


@pytest.mark.parametrize(
    ("options", "rows"),
    [
        (["--starts", "5"], 19),
        (["--starts", "5", "--runs"], 95),
        (["--study", "epsilon-delta", "--starts", "2"], 225),
        (["--study", "starts", "--resolution", "4"], 16),
    ],
)
def test_sweep_prints_csv(options, rows):
    assert len(pd.read_csv(io.StringIO(run("sweep", "-", *options).stdout))) == rows


def test_sweep_advises_and_races():
    assert "0.245" in run("sweep", "-", "--starts", "9").stderr
    assert (
        pd.read_csv(io.StringIO(run("sweep", "-", "--study", "race").stdout)).method.nunique() == 6
    )


def test_sweep_gives_no_advice_where_epsilon_has_no_effect():
    outcome = run("sweep", "-", "--starts", "9", scene=PRESETS["spiral"])
    assert outcome.stderr == "Lines and half-planes are projected exactly, so ε has no effect.\n"
    assert outcome.stdout.startswith("epsilon,")


def test_export(tmp_path):
    assert run("export", "-", str(tmp_path / "a.CSV"), str(tmp_path / "a.tex")).exit_code == 0
    assert len(pd.read_csv(tmp_path / "a.CSV")) == 52
    assert "\\begin{tikzpicture}" in (tmp_path / "a.tex").read_text()


def test_a_busy_port(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as holder:
        port = holder.getsockname()[1]
        outcome = run("--port", str(port))
        monkeypatch.setattr(launch, "DEFAULT_PORT", port)
        assert launch.free_port("127.0.0.1", None) > port
    assert outcome.exit_code == 2
    assert f"Port {port} is in use" in outcome.stderr


def test_export_compares_and_warns_of_the_font(tmp_path):
    outputs = (str(tmp_path / name) for name in ("a.gif", "a.csv"))
    done = run("export", "-", *outputs, "--compare=dr", scene=PRESETS["H2"].but(title="椭圆"))
    assert (done.exit_code, "lacks 椭圆" in done.stderr) == (0, True)
    assert (tmp_path / "a.gif").read_bytes().startswith(b"GIF89a")
    assert "dr_gap" in (tmp_path / "a.csv").read_text()


def test_export_pins_up_to_three_runs(tmp_path):
    path = tmp_path / "a.csv"
    pins = "--pin=0.12", "--pin=ap_condg_0.1", "--compare=dr"
    assert run("export", "-", str(path), *pins, scene=PRESETS["H2"]).exit_code == 0
    assert {"apdr_0.12_gap", "ap_condg_0.1_gap", "dr_gap"} < {
        *path.read_text().replace("\n", ",").split(",")
    }
    for word, message in (("1", "the limit is 3"), ("fast", "is not a pin"), ("-1", "at least 0")):
        done = run("export", "-", str(path), *pins, f"--pin={word}", scene=PRESETS["H2"])
        assert (done.exit_code, message in done.stderr) == (2, True)


def test_a_reserved_port_is_passed_over_unless_it_was_asked_for(monkeypatch):
    def bind(_, address):
        if address[1] < launch.DEFAULT_PORT + 150:
            raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(socket.socket, "bind", bind)
    assert launch.free_port("127.0.0.1", None) == launch.DEFAULT_PORT + 150
    assert "Cannot listen on 127.0.0.1:80: Permission denied" in run("--port=80").stderr


def test_flags_outrank_the_environment(monkeypatch):
    served = []
    monkeypatch.setattr(launch, "free_port", lambda _, port: port)
    monkeypatch.setattr(launch, "serve", lambda *where, browser: served.append(where))
    monkeypatch.setenv("STREAMLIT_SERVER_PORT", "9001")
    monkeypatch.setenv("STREAMLIT_SERVER_ADDRESS", "localhost")
    run()
    run("--port=9002", "--address=127.0.0.1")
    assert served == [("localhost", 9001), ("127.0.0.1", 9002)]


def test_a_signal_that_interrupts_its_own_handler_sets_no_second_deadline(monkeypatch):
    """`make run` passes on the signal that its whole process group has just had."""
    deadlines, passed_on = [], []

    def start(timer):
        deadlines.append(timer)
        if len(deadlines) == 1:
            signal.raise_signal(signal.SIGTERM)

    monkeypatch.setattr(threading.Timer, "start", start)
    before = signal.signal(signal.SIGTERM, lambda number, _: passed_on.append(number))
    try:
        launch._limit_shutdown_time(signal.SIGTERM)
        signal.raise_signal(signal.SIGTERM)
    finally:
        signal.signal(signal.SIGTERM, before)
    assert len(deadlines) == 1
    assert passed_on == [signal.SIGTERM, signal.SIGTERM]

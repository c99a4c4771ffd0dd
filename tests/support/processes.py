"""Runs the real `diancang` command, and waits for what other processes do."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest
from click.testing import CliRunner

from portal.commands.main import main


def eventually(condition, seconds=180):
    """Returns the condition's first true value. The limit only ends a test that would hang."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        if value := condition():
            return value
        time.sleep(0.1)
    return pytest.fail(f"still not true after {seconds} s: {condition}")


def variables_of(settings):
    """The variables that lead a command to the same archive."""
    names = ("home", "index", "elasticsearch_url", "elasticsearch_ca_file", "database_url")
    return {f"DIANCANG_{name.upper()}": str(getattr(settings, name) or "") for name in names}


def run(settings, *arguments, input=None):
    """The command inside this process, which is much quicker."""
    variables = variables_of(settings)
    return CliRunner().invoke(main, list(map(str, arguments)), input, env=variables, catch_exceptions=False)


@contextmanager
def running(settings, *arguments, output=subprocess.PIPE, prelude="", **variables):
    """The command as a process, with both of its outputs in one. It is killed if it outlives the block."""
    with subprocess.Popen(
        [
            sys.executable,
            "-c",
            f"{prelude}\nfrom portal.commands.main import main; main()",
            *map(str, arguments),
        ],
        env=os.environ | variables_of(settings) | variables,
        stdout=output,
        stderr=subprocess.STDOUT,
        text=True,
    ) as process:
        try:
            yield process
        finally:
            process.kill()

import re
import subprocess
from contextlib import contextmanager

import pytest
from support import COMMAND


@contextmanager
def _serving(*options):
    command = [*COMMAND, "serve", "--port", "0", *map(str, options)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            yield int(re.search(r"//127\.0\.0\.1:(\d+)/", process.stderr.readline())[1])
        finally:
            process.terminate()
        assert process.stderr.read() == ""


@pytest.fixture(scope="session")
def serving():
    """Starts a server on a free loopback port, and checks at the end that it never complained."""
    return _serving


@pytest.fixture(scope="session")
def web_port():
    with _serving() as port:
        yield port

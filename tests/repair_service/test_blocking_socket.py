"""The blocking websocket, against a real server that echoes."""

import subprocess
import sys
import threading

import pytest
from websockets.sync.server import serve

from repair_service.blocking_socket import open_socket
from tests.servers import ROOT, eventually


@pytest.fixture
def url():
    def echo(connection):
        for message in connection:
            connection.send(message)

    with serve(echo, "127.0.0.1", 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"ws://127.0.0.1:{server.socket.getsockname()[1]}"


def test_a_timeout_loses_no_message_and_closing_leaves_no_thread(url):
    before = set(threading.enumerate())
    with open_socket(url, proxy=None) as socket:
        [own] = [each for each in set(threading.enumerate()) - before if each.name == "websocket"]
        with pytest.raises(TimeoutError):
            socket.recv(0.01)
        socket.send("hello")
        assert socket.recv(30) == "hello"
    eventually(lambda: not own.is_alive())


def test_a_program_that_forgets_to_close_still_ends(url):
    program = (
        "from repair_service.blocking_socket import open_socket\n"
        f"opened = open_socket('{url}', proxy=None)\n"
        "opened.__enter__().send('hello')"
    )
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=ROOT, capture_output=True, timeout=60, check=True
    )
    assert done.stderr == b""

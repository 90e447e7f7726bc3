"""The commands without their start-up: each is forked from one process that has imported the package.

A script that runs a dozen of them on three jobs spends most of its time importing.
"""

import importlib
import json
import os
import pkgutil
import socket
import subprocess
import sys
import tempfile
import traceback
from contextlib import contextmanager
from pathlib import Path

import motsrpp

COMMANDS = ("gen", "roads", "replan", "construct", "vnd", "pick", "report", "export")
PRELOADED = ("analysis", "cli", "formats", "methods", "report")
CLIENT = """\
import json, os, socket, sys
with socket.socket(socket.AF_UNIX) as server:
    server.connect(os.path.join(os.path.dirname(sys.argv[0]), "socket"))
    socket.send_fds(server, [b" "], [0, 1, 2])
    server.sendall(json.dumps([sys.argv, dict(os.environ), os.getcwd()]).encode() + b"\\n")
    sys.exit(int(server.recv(9)))
"""


@contextmanager
def warm_commands():
    """A folder of the commands, for TSRPP_BIN."""
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as listener:
        listener.bind(f"{folder}/socket")
        listener.listen()
        for name in COMMANDS:
            client = Path(folder, f"tsrpp-{name}")
            client.write_text(f"#!{sys.executable} -IS\n{CLIENT}")
            client.chmod(0o755)
        with subprocess.Popen([sys.executable, __file__], stdin=listener) as server:
            listener.close()  # so that a client fails, and does not wait, if the server has died
            try:
                yield folder
            finally:
                server.kill()


def serve(listener):
    for package in PRELOADED:
        path = Path(motsrpp.__file__).with_name(package)
        for module in pkgutil.walk_packages([str(path)], f"motsrpp.{package}."):
            importlib.import_module(module.name)
    while True:
        with listener.accept()[0] as client:
            if os.fork() == 0:
                try:
                    client.sendall(b"%d" % run_for(client))
                except BaseException:
                    traceback.print_exc()
                finally:
                    os._exit(0)
        os.wait()


def run_for(client):
    """Take over the client's streams, arguments and environment, and return the command's exit code."""
    for number, stream in enumerate(socket.recv_fds(client, 1, 3)[1]):
        os.dup2(stream, number)
    sys.argv, environment, folder = json.loads(client.makefile().readline())
    os.environ.clear()
    os.environ.update(environment)
    os.chdir(folder)
    try:
        return importlib.import_module(f"motsrpp.cli.{sys.argv[0].rpartition('-')[2]}").main()
    except SystemExit as stop:
        return stop.code
    finally:
        sys.stdout.flush()


if __name__ == "__main__":
    serve(socket.socket(fileno=os.dup(0)))

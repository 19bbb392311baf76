"""Running the real command, and talking to it over loopback."""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path

import psutil
from django.db import connection

COMMAND = Path(sys.executable).with_name("building-registry")
NOT_INHERITED = ("DATABASE_URL", "REDIS_URL", "DJANGO_SETTINGS_MODULE", "REGISTRY_DATA_DIR")


def environment(**extra):
    kept = {name: value for name, value in os.environ.items() if name not in NOT_INHERITED}
    return kept | {"MAP_TILE_URL": ""} | extra


def run_command(*arguments, **extra):
    command = [COMMAND, *map(str, arguments)]
    return subprocess.run(
        command, capture_output=True, text=True, env=environment(**extra), timeout=120
    )


@contextmanager
def scratch_folder():
    with tempfile.TemporaryDirectory(prefix="registry-stack-") as name:
        yield Path(name)


def eventually(get, seconds=90):
    deadline = time.monotonic() + seconds
    while not (value := get()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.1)
    return value


def at_once(*calls):
    """Run each call in a thread with a database connection of its own."""
    start = threading.Barrier(len(calls))

    def run(call):
        try:
            start.wait()
            return call()
        finally:
            connection.close()

    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(run, calls))


class Stack:
    def __init__(self, name, folder, **extra):
        self.folder = folder
        self._command = [COMMAND, name, "--port", "0", "--data-dir", folder]
        self._environment = environment(**extra)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *exception):
        self.stop()

    def start(self):
        self.process = subprocess.Popen(
            self._command,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            env=self._environment,
            start_new_session=True,
        )
        self.output = ""
        for line in self.process.stdout:
            self.output += line
            if "Ctrl-C" in line:
                break
        ready = re.search(r"ready at (http://127.0.0.1:(\d+))/", self.output)
        assert ready, self.output
        self.url, self.port = ready[1], int(ready[2])

    def stop(self):
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGINT)  # as a terminal does on Ctrl-C
        self.output += self.process.communicate(timeout=90)[0]

    @property
    def logins(self):
        return json.loads((self.folder / "logins.json").read_text())

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def child(self, word):
        children = psutil.Process(self.process.pid).children()
        return next(child for child in children if word in " ".join(child.cmdline()))

    def request(self, path, *, token=None, body=None):
        headers = {"Content-Type": "application/json"}
        if token:
            headers["Authorization"] = f"Bearer {token}"
        client = HTTPConnection("127.0.0.1", self.port, timeout=30)
        try:
            client.request("POST" if body else "GET", path, body and json.dumps(body), headers)
            response = client.getresponse()
            return response.status, response.read().decode()
        finally:
            client.close()

    def api(self, path, **options):
        status, text = self.request(f"/api/v1/{path}", **options)
        assert status < 300, text
        return json.loads(text)

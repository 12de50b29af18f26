"""The real command on a real pseudo-terminal."""

import os
import pty
import select
import subprocess

from tests.processes import QQTUI, wait_for


class Terminal:
    def __init__(self, *arguments, folder=None):
        self.master, slave = pty.openpty()
        # The child opens the terminal in a session of its own, so that it gets the hang-up.
        script = 'exec "$@" <"$0" >"$0" 2>&1'
        self.process = subprocess.Popen(
            ["sh", "-c", script, os.ttyname(slave), *QQTUI, *arguments],
            start_new_session=True,
            cwd=folder,
            env=os.environ | {"TERM": "xterm-256color", "COLUMNS": "140", "LINES": "40"},
        )
        self._slave, self.output = slave, b""

    def read(self):
        while select.select([self.master], [], [], 0)[0]:
            self.output += os.read(self.master, 65536)
        return self.output

    def expect(self, text):
        wait_for(lambda: text.encode() in self.read())

    def type(self, keys):
        os.write(self.master, keys.encode())

    def ended(self):
        return wait_for(lambda: self.read() and self.process.poll() is not None)

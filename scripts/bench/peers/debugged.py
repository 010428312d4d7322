"""Runs cells with the debugger on or off, and prints their `measured`: debugged.py on|off CELL..."""

from __future__ import annotations

import sys
import tempfile

from client import Kernel


def main(mode: str, *cells: str) -> None:
    with tempfile.TemporaryDirectory() as folder, Kernel("tsnb", folder) as kernel:
        client = kernel.client
        if mode == "on":
            client.control_channel.send(client.session.msg("debug_request", {"command": "attach"}))
            assert client.get_control_msg(timeout=20)["content"]["success"]
        for cell in (*cells, "console.log(JSON.stringify(measured))"):
            client.execute_interactive(cell, timeout=120)


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Drives an installed kernelspec through jupyter_client, as a front end does."""

from __future__ import annotations

import re
import subprocess
from typing import Any

from jupyter_client.manager import KernelManager

ANSI = re.compile(r"\x1b\[[0-9;]*m")


class Kernel:
    def __init__(self, name: str, cwd: str) -> None:
        self.manager = KernelManager(kernel_name=name)
        self.manager.start_kernel(cwd=cwd, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        self.client = self.manager.client()
        # The default 100 ms between connection attempts would blur start-up times.
        self.client.context.reconnect_ivl = 5
        self.client.start_channels()
        try:
            self.client.wait_for_ready(timeout=30)
        except Exception:
            self.close()
            raise

    def reply(self, request: str) -> dict[str, Any]:
        while True:
            message = self.client.get_shell_msg(timeout=20)
            if message["parent_header"].get("msg_id") == request:
                return message["content"]

    def close(self) -> None:
        self.client.stop_channels()
        self.manager.shutdown_kernel(now=True)

    def __enter__(self) -> Kernel:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

"""Runs the tsnb kernel through jupyter_client, and relays its messages as lines of JSON on stdin and stdout."""

import asyncio
import json
import os
import socket
import sys

from jupyter_client.manager import AsyncKernelManager


def say(**event):
    print(json.dumps(event, default=str), flush=True)


async def relay(name, channel):
    while True:
        message = await channel.get_msg()
        say(message={**message, "channel": name, "buffers": [list(bytes(b)) for b in message["buffers"]]})


def is_free(port):
    with socket.socket() as probe:
        try:
            probe.bind(("127.0.0.1", port))
        except OSError:
            return False
        return True


def own_ports():
    """Left to itself, jupyter_client picks from the system's pool, where a parallel test may take a port first."""
    first = 21000 + 2000 * int(os.environ.get("TEST_PARALLEL_INDEX", 0))
    names = (f"{name}_port" for name in ("shell", "control", "stdin", "iopub", "hb"))
    return dict(zip(names, filter(is_free, range(first, first + 2000)), strict=False))


async def main():
    options = json.loads(sys.argv[1])
    ports = {} if options.get("transport") == "ipc" else {"cache_ports": False, **own_ports()}
    manager = AsyncKernelManager(kernel_name="tsnb", **ports, **options)
    await manager.start_kernel(stdout=sys.stderr)
    client = manager.client()
    client.start_channels()
    channels = {name: getattr(client, f"{name}_channel") for name in ("shell", "control", "stdin", "iopub")}

    async def listen():
        await client.wait_for_ready(timeout=60)
        say(ready={"pid": manager.provisioner.pid, "connection": manager.connection_file})
        return asyncio.gather(*(relay(name, channel) for name, channel in channels.items()))

    relays = await listen()
    while line := await asyncio.to_thread(sys.stdin.readline):
        order = json.loads(line)
        if order == "interrupt":
            await manager.interrupt_kernel()
        elif order == "restart":
            relays.cancel()
            await manager.restart_kernel()
            relays = await listen()
        else:
            buffers = [bytes(b) for b in order.pop("buffers")]
            client.session.send(channels[order["channel"]].socket, order, buffers=buffers)
    relays.cancel()
    client.stop_channels()
    await manager.shutdown_kernel(now=True)


asyncio.run(main())

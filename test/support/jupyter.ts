import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test as base } from "@playwright/test";
import { Client } from "./client.ts";
import { kernelFixtures } from "./fixtures.ts";

/** The installed kernel, over ZeroMQ, through Python's `jupyter_client`. */
class JupyterClient extends Client {
  log = "";

  async start(folder, { env, ...managerOptions } = {}) {
    const args = [join(import.meta.dirname, "bridge.py"), JSON.stringify(managerOptions)];
    this.bridge = spawn("python", args, { cwd: folder, env: { ...process.env, ...env } });
    this.closed = once(this.bridge, "exit");
    this.bridge.stderr.on("data", (chunk) => (this.log += chunk));
    createInterface(this.bridge.stdout).on("line", (line) => {
      const { message, ready } = JSON.parse(line);
      if (message) this.receive(message);
      else this.emit("ready", Object.assign(this, ready));
    });
    const failed = this.closed.then(() => Promise.reject(new Error(`The kernel did not start:\n${this.log}`)));
    await Promise.race([once(this, "ready"), failed]);
    return this;
  }

  send(order) {
    this.bridge.stdin.write(`${JSON.stringify(order)}\n`);
  }

  interrupt() {
    this.send("interrupt");
  }

  async restart() {
    this.send("restart");
    await once(this, "ready");
  }

  async close() {
    this.bridge.stdin.end();
    await this.closed;
  }
}

export const test = base.extend(kernelFixtures((folder, options) => new JupyterClient().start(folder, options)));

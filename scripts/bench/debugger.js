// Busy code with the debugger on and no breakpoint hit, beside the same with it off.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { run } from "../setup.js";
import { ensurePython } from "../tools.js";
import { PAGE_MODULE, withPage } from "./hosts.js";
import { medians, report } from "./report.js";
import { cellsFor, chosenWork } from "./work.js";

/** `createKernel` has no debugger, so this speaks to its worker through the same port. It is sent to the page as source. */
async function inPage([module, cells, isOn]) {
  const ports = [];
  const Channel = MessageChannel;
  globalThis.MessageChannel = class extends Channel {
    constructor() {
      super();
      ports.push(this.port1);
    }
  };
  const kernel = await (await import(module)).createKernel({ files: {} });
  globalThis.MessageChannel = Channel;
  if (isOn) {
    const header = { msg_type: "debug_request", msg_id: "attach", session: "bench" };
    ports[0].postMessage({ channel: "control", header, metadata: {}, content: { command: "attach" }, buffers: [] });
    await new Promise((resolve) =>
      ports[0].addEventListener("message", ({ data }) => data.content.success && resolve()),
    );
  }
  for (const cell of cells) await kernel.run(cell);
  return kernel.get("measured").finally(() => kernel.dispose());
}

async function compare(host, time) {
  for (const [title, work] of chosenWork()) {
    const [ours, baseline] = await medians(async () => {
      const [on, off] = [await time(cellsFor(work), true), await time(cellsFor(work), false)];
      if (on[1] !== off[1]) throw new Error(`${title} gave ${on[1]}, not ${off[1]}`);
      return [on[0], off[0]];
    });
    report(`${title} with the debugger on, ${host}`, { ours, baseline, of: "off", goal: 3 });
  }
}

export async function measure() {
  const python = join(await ensurePython(), "python");
  run(process.execPath, ["dist/node/cli.js", "install"], { stdio: "ignore" });
  await compare("Node", (cells, isOn) =>
    JSON.parse(execFileSync(python, ["-B", "scripts/bench/peers/debugged.py", isOn ? "on" : "off", ...cells])),
  );
  await withPage((page) => compare("Chromium", (cells, isOn) => page.evaluate(inPage, [PAGE_MODULE, cells, isOn])));
}

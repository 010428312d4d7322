/** The `tsnb` module outside a kernel, as in a program that `%export` wrote. Outputs are printed as text. */
import { once } from "node:events";
import { createInterface } from "node:readline";
import { format, inspect } from "node:util";
import { createQueue } from "../../common/queue.ts";
import { CommHub } from "../../runtime/comms.ts";
import { createRun } from "../../runtime/run.ts";
import { provideSession, type Session } from "../../runtime/session.ts";
import { runTests } from "../../runtime/tests.ts";
import { sources } from "./files.ts";
import { createValueStore } from "./value-store.ts";

export * from "../../runtime/api/index.ts";

provideSession(() => {
  const run = createRun({ id: 0, origin: "", isInteractive: false });
  /** A pipe may deliver several at once. */
  const lines: string[] = [];
  const inTurn = createQueue();
  const session: Session = {
    format,
    inspect,
    values: createValueStore(sources.realpath(process.cwd())),
    comms: new CommHub(),
    page: { address: {}, listen() {} },
    run: () => run,
    bind: (listener) => listener,
    within: (_, action) => action(),
    divert: (_, action) => action(),
    emit(output) {
      if (output instanceof Promise) void output.then((ready) => ready && session.emit(ready));
      else if (output.kind === "stream") process[output.name].write(output.text);
      else if (output.kind === "display" || output.kind === "update") console.log(output.data["text/plain"]);
    },
    async ask({ prompt, password }) {
      // With no output to echo to, a terminal hides what is typed.
      const terminal = createInterface({ input: process.stdin, terminal: password && process.stdin.isTTY });
      process.stdout.write(`${prompt} `);
      terminal.on("line", (line) => lines.push(line));
      if (lines.length === 0 && !process.stdin.readableEnded) {
        await Promise.race([once(terminal, "line"), once(terminal, "close")]);
      }
      terminal.close();
      const line = lines.shift();
      if (line === undefined) throw new Error("input() found the end of standard input");
      return line;
    },
    addTest(test) {
      void inTurn(async () => {
        if ((await runTests([test], session)).failed > 0) process.exitCode = 1;
      });
    },
  };
  return session;
});

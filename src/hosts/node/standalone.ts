/** The `tsnb` module outside a kernel, as in a program that `%export` wrote. Outputs are printed as text. */
import { once } from "node:events";
import { createInterface } from "node:readline";
import { format, inspect } from "node:util";
import { createQueue } from "../../common/queue.ts";
import { readCsvAtOnce } from "../../data/csv/read-csv.ts";
import { provideCsvReader } from "../../runtime/loading/csv-reader.ts";
import { CommHub } from "../../runtime/session/comm-hub.ts";
import { createRun } from "../../runtime/execution/run.ts";
import { provideSession, type ApiSession } from "../../runtime/session/api-session.ts";
import { runTests } from "../../runtime/execution/run-tests.ts";
import { sources } from "./disk/disk-files.ts";
import { createFileStore } from "./cache/file-store.ts";

export * from "../../runtime/api/index.ts";

provideCsvReader(readCsvAtOnce);
provideSession(() => {
  const run = createRun({ id: 0, origin: "", isInteractive: false });
  /** A pipe may deliver several at once. */
  const lines: string[] = [];
  const inTurn = createQueue();
  const session: ApiSession = {
    format,
    inspect,
    values: createFileStore(sources.realpath(process.cwd())),
    comms: new CommHub(),
    page: { address: {}, listen() {} },
    run: () => run,
    bind: (listener) => listener,
    within: (_, action) => action(),
    onReplaced() {},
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

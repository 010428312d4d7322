/** The `tsnb` module outside a kernel, as in a program that `%export` wrote. Outputs are printed as text. */
import { format, inspect } from "node:util";
import { provideSession, type Session } from "../../runtime/session.ts";
import { runTests } from "../../runtime/tests.ts";
import { sources } from "./files.ts";
import { createValueStore } from "./value-store.ts";

export * from "../../runtime/api/index.ts";

provideSession(() => {
  let lastTest: Promise<void> = Promise.resolve();
  const session: Session = {
    format,
    inspect,
    values: createValueStore(sources.realpath(process.cwd())),
    emit(output) {
      if (output.kind === "stream") process[output.name].write(output.text);
      else if (output.kind === "display" || output.kind === "update") console.log(output.data["text/plain"]);
    },
    addTest(test) {
      lastTest = lastTest.then(async () => {
        if ((await runTests([test], session)).failed > 0) process.exitCode = 1;
      });
    },
  };
  return session;
});

import type { KernelOutput } from "../../common/outputs.ts";
import { exportNotebook } from "../export/export-notebook.ts";
import { type Command, pathsOf } from "./command.ts";
import { writeText } from "./write-text.ts";

export const fileCommands: Command[] = [
  {
    names: ["%%writefile"],
    usage: "[-a] FILE",
    help: "Writes the rest of the cell to a file, making its folder if need be. `-a` appends.",
    takesBody: true,
    arity: [1, 1],
    flags: ["-a"],
    completes: "paths",
    effects(read) {
      const text = read.line.body.replace(/[^\r\n]$/, "$&\n");
      return pathsOf(read).map((path) => ({ kind: "write", path, text, appends: read.flags.has("-a") }));
    },
    run: ({ flags, words, print }) => print(`${flags.has("-a") ? "Appended to" : "Wrote"} ${words[0]}`),
  },
  {
    names: ["%capture"],
    usage: "[-a] FILE",
    help: "Also writes the text of the cell's output to a file. `-a` appends.",
    arity: [1, 1],
    flags: ["-a"],
    completes: "paths",
    async run(call) {
      const { notebook, run, flags, rest } = call;
      const { files } = notebook.platform;
      const [path = ""] = pathsOf(call);
      // Fails now, and not after a long cell, if the file cannot be written.
      await writeText(files, path, "", true);
      let text = "";
      const untap = notebook.outlet.tap((output, origin) => void (origin === run.origin && (text += textOf(output))));
      await rest().finally(() => {
        untap();
        return writeText(files, path, text, flags.has("-a"));
      });
    },
  },
  {
    names: ["%export"],
    usage: "[--bundle] FILE",
    help: "Writes the cells that succeeded as one TypeScript module. `--bundle` makes it one runnable JavaScript file.",
    arity: [1, 1],
    flags: ["--bundle"],
    completes: "paths",
    async run(call) {
      const [path = ""] = pathsOf(call);
      const { text, copies } = await exportNotebook(call, path, call.flags.has("--bundle"));
      await writeText(call.notebook.platform.files, path, text);
      call.print(`Wrote ${[call.words[0], ...copies].join(", ")}`);
    },
  },
];

function textOf(output: KernelOutput): string {
  if (output.kind === "stream") return output.text;
  return output.kind === "result" || output.kind === "display" ? `${output.data["text/plain"]}\n` : "";
}

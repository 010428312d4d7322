import { dirname } from "pathe";
import { codeOf } from "../../common/errors.ts";
import type { Files } from "../../common/files.ts";
import type { KernelOutput } from "../../common/outputs.ts";
import { encodeText } from "../../common/text.ts";
import { exportNotebook } from "../export/export-notebook.ts";
import { type Command, pathsOf } from "./command.ts";

export const fileCommands: Command[] = [
  {
    names: ["%%writefile"],
    usage: "[-a] FILE",
    help: "Writes the rest of the cell to a file, making its folder if need be. `-a` appends.",
    takesBody: true,
    arity: [1, 1],
    flags: ["-a"],
    completes: "paths",
    async run(call) {
      const { notebook, line, flags, words, print } = call;
      const [path = ""] = await pathsOf(call);
      await writeText(notebook.platform.files, path, line.body.replace(/[^\r\n]$/, "$&\n"), flags.has("-a"));
      print(`${flags.has("-a") ? "Appended to" : "Wrote"} ${words[0]}`);
    },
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
      const [path = ""] = await pathsOf(call);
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
      const [path = ""] = await pathsOf(call);
      await writeText(call.notebook.platform.files, path, await exportNotebook(call, path, call.flags.has("--bundle")));
      call.print(`Wrote ${call.words[0]}`);
    },
  },
];

async function writeText(files: Files, path: string, text: string, append = false): Promise<void> {
  await ensureFolder(files, dirname(path));
  await files.write(path, encodeText(text), append);
}

async function ensureFolder(files: Files, path: string): Promise<void> {
  try {
    await files.stat(path);
  } catch (error) {
    if (codeOf(error) !== "ENOENT" || dirname(path) === path) throw error;
    await ensureFolder(files, dirname(path));
    await files.makeDirectory(path);
  }
}

function textOf(output: KernelOutput): string {
  if (output.kind === "stream") return output.text;
  return output.kind === "result" || output.kind === "display" ? `${output.data["text/plain"]}\n` : "";
}

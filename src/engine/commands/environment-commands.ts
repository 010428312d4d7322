import { isAbsolute, resolve } from "pathe";
import ts from "typescript";
import { VERSION } from "../../common/version.ts";
import { type Command, expandedWords, type ReadLine, usageError } from "./command.ts";

export const environmentCommands: Command[] = [
  {
    names: ["%env"],
    usage: "[NAME [VALUE]]",
    help: "Sets a variable of `process.env`, also written `NAME=VALUE`. With no value, shows it. With no name, lists the names.",
    arity: [0, 2],
    effects(line) {
      const { name, value } = readVariable(line);
      return name !== undefined && value !== undefined ? [{ kind: "env", name, value }] : [];
    },
    async run(call) {
      const { name, value } = readVariable(call);
      if (value !== undefined) return;
      const env = await call.notebook.runtime.call("environment", undefined);
      // Values may be secrets, and outputs are saved with the notebook.
      if (name === undefined) call.print(Object.keys(env).sort().join("\n"));
      else call.print(Object.hasOwn(env, name) ? `${env[name]}` : `${name} is not set`);
    },
  },
  {
    names: ["%cd"],
    usage: "[DIR]",
    help: "Changes the folder that files, imports and shell commands are relative to. With no argument, shows it.",
    arity: [0, 1],
    completes: "paths",
    effects: (line) =>
      expandedWords(line).map((word) => ({
        kind: "directory",
        path: resolve(line.directory, word),
        isRelative: !isAbsolute(word),
      })),
    run: ({ words, directory, print }) => (words.length === 0 ? print(directory) : undefined),
  },
  {
    names: ["%version"],
    help: "Shows the versions of tsnb, TypeScript and the host.",
    run: ({ notebook, print }) =>
      print(`tsnb ${VERSION}, TypeScript ${ts.version}, in ${notebook.platform.description}`),
  },
];

function readVariable(line: ReadLine): { name?: string; value?: string | undefined } {
  const [first, second] = expandedWords(line);
  if (first === undefined) return {};
  const [, name, joined] = /^([a-z_]\w*)(?:=(.*))?$/is.exec(first) ?? [];
  if (!name || (joined !== undefined && second !== undefined)) throw usageError(`"${first}" is not a variable's name`);
  return { name, value: joined ?? second };
}

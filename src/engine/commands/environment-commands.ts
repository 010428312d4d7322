import { relative } from "pathe";
import ts from "typescript";
import { fileError } from "../../common/files.ts";
import { VERSION } from "../../common/version.ts";
import { type Command, expandedWords, pathsOf, usageError } from "./command.ts";

export const environmentCommands: Command[] = [
  {
    names: ["%env"],
    usage: "[NAME [VALUE]]",
    help: "Sets a variable of `process.env`, also written `NAME=VALUE`. With no value, shows it. With no name, lists the names.",
    arity: [0, 2],
    async run(call) {
      const { notebook, print, steps } = call;
      const [first, second] = await expandedWords(call);
      const env = await notebook.runtime.call("environment", undefined);
      // Values may be secrets, and outputs are saved with the notebook.
      if (first === undefined) return print(Object.keys(env).sort().join("\n"));
      const [, name, joined] = /^([a-z_]\w*)(?:=(.*))?$/is.exec(first) ?? [];
      if (!name || (joined !== undefined && second !== undefined)) {
        throw usageError(`"${first}" is not a variable's name`);
      }
      const value = joined ?? second;
      if (value === undefined) return print(Object.hasOwn(env, name) ? `${env[name]}` : `${name} is not set`);
      await notebook.runtime.configure({ env: { [name]: value } });
      steps.push(`process.env.${name} = ${JSON.stringify(value)};`);
    },
  },
  {
    names: ["%cd"],
    usage: "[DIR]",
    help: "Changes the folder that files, imports and shell commands are relative to. With no argument, shows it.",
    arity: [0, 1],
    completes: "paths",
    async run(call) {
      const { notebook, print, steps } = call;
      const [directory] = await pathsOf(call);
      if (directory === undefined) return print(notebook.state.directory);
      if ((await notebook.platform.files.stat(directory)).kind !== "directory") {
        throw fileError("ENOTDIR", "chdir", directory);
      }
      await notebook.runtime.configure({ directory });
      steps.push(`process.chdir(${JSON.stringify(relative(notebook.state.directory, directory) || ".")});`);
      notebook.state.directory = directory;
    },
  },
  {
    names: ["%version"],
    help: "Shows the versions of tsnb, TypeScript and the host.",
    run: ({ notebook, print }) =>
      print(`tsnb ${VERSION}, TypeScript ${ts.version}, in ${notebook.platform.description}`),
  },
];

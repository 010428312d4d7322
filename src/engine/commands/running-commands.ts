import ts from "typescript";
import type { Declared } from "../../cell/declarations.ts";
import { blank } from "../../cell/syntax.ts";
import { UserError } from "../../common/errors.ts";
import { formatDuration } from "../../common/text.ts";
import { runLocal } from "../run/run-code.ts";
import { type Command, usageError } from "./command.ts";
import type { Effect } from "./effects.ts";

export const runningCommands: Command[] = [
  {
    names: ["%%", "%main"],
    usage: "[ARG...]",
    help: "The rest of the cell is local: its declarations are not memorized. Any arguments become `args`.",
    arity: [0, Infinity],
    starts: "local",
    effects: ({ words }) => argsIfAny(words),
  },
  {
    names: ["%wasm", "%page"],
    help: "The rest of the cell runs in the notebook's page, with the DOM, its own element `root`, and an abort `signal`. It is not memorized.",
    starts: "page",
  },
  {
    names: ["%args"],
    usage: "[ARG...]",
    help: "Sets `args: string[]` for this cell and later ones.",
    arity: [0, Infinity],
    effects: ({ words }) => [{ kind: "args", args: words }],
  },
  {
    names: ["%exec"],
    usage: "FUNCTION [ARG...]",
    help: "Calls a function once the cell's code has run, and shows its result. Any arguments become `args`.",
    arity: [1, Infinity],
    completes: "declarations",
    effects({ words: [name = "", ...args] }) {
      if (!/^[\p{ID_Continue}$.]+$/u.test(name)) throw usageError(`"${name}" is not a function's name`);
      return [...argsIfAny(args), { kind: "call", name: name.split(".")[0] ?? name }];
    },
    async run(call) {
      const [name = ""] = call.words;
      await call.rest();
      const { text } = call.source;
      // At the name's own place, so that an error points there.
      const at = Math.max(call.line.start, text.indexOf(name, call.line.start + call.line.name.length));
      const result = await runLocal(call, `${blank(text.slice(0, at))}${name}()`);
      if (result) call.emit({ kind: "result", ...result });
    },
  },
  {
    names: ["%init"],
    usage: "[-d] [FUNCTION...]",
    help: "Calls a function before each later cell that has code. `-d` stops that. With no argument, lists them.",
    arity: [0, Infinity],
    flags: ["-d"],
    completes: "declarations",
    async run({ notebook, words, flags, print, rest }) {
      const { inits, names } = notebook.state;
      if (flags.has("-d")) return (words.length > 0 ? words : [...inits]).forEach((name) => inits.delete(name));
      if (words.length === 0) return print([...inits].join("\n") || "No function is called before cells.");
      await rest();
      const unfit = words.find((name) => !mayBeFunction(names.get(name, "value")?.declared));
      if (unfit) throw usageError(`${unfit} is not a declared function`);
      for (const name of words) inits.add(name);
    },
  },
  {
    names: ["%time"],
    help: "Prints how long the rest of the cell took.",
    async run({ rest, print }) {
      const start = performance.now();
      await rest().finally(() => print(`Wall time: ${formatDuration(performance.now() - start)}`));
    },
  },
  {
    names: ["%test"],
    help: "Runs this cell's `test(name, fn)` and `bench(name, fn)`. A failed test shows a diff and fails the cell.",
    async run({ notebook: { runtime }, run, rest }) {
      await runtime.call("collectTests", true);
      try {
        await rest();
        const { passed, failed } = await runtime.call("runTests", run);
        if (failed > 0) throw new UserError(`${failed} of ${passed + failed} failed`, "TestFailure");
      } finally {
        await runtime.call("collectTests", false);
      }
    },
  },
];

function argsIfAny(args: string[]): Effect[] {
  return args.length > 0 ? [{ kind: "args", args }] : [];
}

function mayBeFunction(declaration: Declared | undefined): boolean {
  if (!declaration?.hasValue || /^(class|enum|namespace)$/.test(declaration.kind)) return false;
  const value = declaration.nodes.find(ts.isVariableDeclaration)?.initializer;
  return (
    !value ||
    !(ts.isLiteralExpression(value) || ts.isArrayLiteralExpression(value) || ts.isObjectLiteralExpression(value))
  );
}

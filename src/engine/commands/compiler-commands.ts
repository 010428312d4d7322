import { parseSetting, spellOptions } from "../../checker/tsconfig.ts";
import { TYPECHECK_MODES } from "../compiler/compiler-settings.ts";
import { type Command, usageError } from "./command.ts";

export const compilerCommands: Command[] = [
  {
    names: ["%typecheck"],
    usage: "[error|warn|off]",
    help: "Whether a type error stops a cell (the default), is only shown, or is ignored. With no argument, says which.",
    arity: [0, 1],
    completes: [...TYPECHECK_MODES],
    run({ notebook, words: [word], print }) {
      const { settings } = notebook.compiler;
      if (word === undefined) return print(settings.typecheck);
      const mode = TYPECHECK_MODES.find((mode) => mode === word);
      if (!mode) throw usageError(`Unknown mode "${word}"`);
      settings.typecheck = mode;
    },
  },
  {
    names: ["%tsconfig"],
    usage: "[KEY=VALUE...]",
    help: "Sets compiler options, over those of any `tsconfig.json` beside the notebook. With no argument, shows them.",
    arity: [0, Infinity],
    run({ notebook: { compiler, platform }, words, print }) {
      const { settings } = compiler;
      if (words.length === 0) return print(JSON.stringify(spellOptions(settings.options), undefined, 2));
      settings.override(Object.assign({}, ...words.map((word) => parseSetting(word, platform.directory))));
    },
  },
];

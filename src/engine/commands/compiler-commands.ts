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
    effects: ({ words }) =>
      words.map((word) => {
        const mode = TYPECHECK_MODES.find((mode) => mode === word);
        if (!mode) throw usageError(`Unknown mode "${word}"`);
        return { kind: "typecheck", mode };
      }),
    run: ({ notebook, words, print }) => (words.length === 0 ? print(notebook.compiler.settings.typecheck) : undefined),
  },
  {
    names: ["%tsconfig"],
    usage: "[KEY=VALUE...]",
    help: "Sets compiler options, over those of any `tsconfig.json` beside the notebook. With no argument, shows them.",
    arity: [0, Infinity],
    effects: ({ words, folder }) =>
      words.length > 0
        ? [{ kind: "options", options: Object.assign({}, ...words.map((word) => parseSetting(word, folder))) }]
        : [],
    run({ notebook: { compiler }, words, print }) {
      if (words.length === 0) print(JSON.stringify(spellOptions(compiler.settings.options), undefined, 2));
    },
  },
];

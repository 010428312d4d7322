import type { DeclarationKind } from "../../cell/declarations.ts";
import { UserError } from "../../common/errors.ts";
import { summarize } from "../../checker/inspection.ts";
import { programOf } from "../../checker/language-service.ts";
import { createUnit } from "../../checker/bind.ts";
import { type Declaration, forget } from "../memory.ts";
import { scopeOf } from "../notebook.ts";
import type { Call, Command } from "./command.ts";

const HEADINGS: Record<string, DeclarationKind[]> = {
  Imports: ["import"],
  Types: ["type", "interface"],
  Enums: ["enum"],
  Namespaces: ["namespace"],
  Classes: ["class"],
  Functions: ["function"],
  Constants: ["const"],
  Variables: ["let", "var"],
  "Declared globals": ["declare"],
};
const MAX_TYPE_LENGTH = 100;

export const declarationCommands: Command[] = [
  {
    names: ["%ls", "%list"],
    help: "Lists the memorized declarations by kind, with the type and cell of each.",
    run: list,
  },
  {
    names: ["%rm", "%remove"],
    usage: "NAME...",
    help: "Forgets declarations.",
    arity: [1, Infinity],
    completes: "declarations",
    async run({ notebook, words }) {
      const unknown = words.filter((name) => !notebook.memory.has(name));
      if (unknown.length > 0) throw new UserError(`Not declared: ${unknown.join(", ")}. Nothing was removed.`);
      await forget(notebook, words);
    },
  },
  {
    names: ["%reset"],
    help: "Forgets all declarations, and what `%export` would write. Settings, packages and the cache stay.",
    async run({ notebook }) {
      notebook.journal.clear();
      notebook.checker.forgetAmbient();
      notebook.implicit.reset();
      await forget(notebook, [...notebook.memory.keys()]);
    },
  },
];

async function list({ notebook, print }: Call): Promise<void> {
  const { memory, checker, directory, settings } = notebook;
  if (memory.size === 0) return print("Nothing is declared.");
  const everything = createUnit("", directory, settings.options, { ...scopeOf(notebook), extra: memory.keys() });
  const lines = await checker.examine(everything, (service) => {
    const describe = ({ name, symbol, part }: Declaration): string => {
      const type = summarize(programOf(service).getTypeChecker(), symbol);
      return `  ${name}: ${type.length > MAX_TYPE_LENGTH ? `${type.slice(0, MAX_TYPE_LENGTH)}…` : type}  // ${part.cell.label}`;
    };
    return Object.entries(HEADINGS).flatMap(([heading, kinds]) => {
      const members = [...memory.values()].filter(({ kind }) => kinds.includes(kind));
      return members.length > 0 ? [heading, ...members.map(describe)] : [];
    });
  });
  print(lines.join("\n"));
}

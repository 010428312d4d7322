import { analyse } from "../../cell/analyse.ts";
import type { DeclarationKind } from "../../cell/declarations.ts";
import { bind } from "../../checker/bind.ts";
import { summarize } from "../../checker/inspection.ts";
import { programOf } from "../../checker/language-service.ts";
import type { Version } from "../../state/model.ts";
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
    effects: ({ words }) => [{ kind: "remove", names: words }],
  },
  {
    names: ["%stale"],
    help: "Lists the stale cells, with their names and the reason. It runs none of them.",
    async run({ notebook, record, print }) {
      print((await notebook.stale.list(record.id)).join("\n") || "No cell is stale.");
    },
  },
  {
    names: ["%reset"],
    help: "Forgets all declarations, and what `%export` would write. Settings, packages and the cache stay.",
    effects: () => [{ kind: "reset" }],
  },
];

async function list({ notebook: { state, compiler }, print }: Call): Promise<void> {
  const { names, directory } = state;
  const versions = names.versions();
  if (versions.length === 0) return print("Nothing is declared.");
  // Of a class whose name a variable has taken, only the type is left.
  const isTypeOnly = (version: Version): boolean =>
    version.declared.spaces.includes("value") && names.get(version.name, "value") !== version;
  const scope = { lookup: (name: string) => names.lookup(name), extra: names.names() };
  const everything = bind(analyse("", { directory, options: compiler.settings.options }), scope);
  const lines = await compiler.checker.examine(everything, (service) => {
    const describe = (version: Version): string => {
      const type = summarize(programOf(service).getTypeChecker(), version.binding.symbol, isTypeOnly(version));
      return `  ${version.name}: ${type.length > MAX_TYPE_LENGTH ? `${type.slice(0, MAX_TYPE_LENGTH)}…` : type}  // ${version.run.label}`;
    };
    return Object.entries(HEADINGS).flatMap(([heading, kinds]) => {
      const members = versions.filter((version) =>
        kinds.includes(isTypeOnly(version) ? "type" : version.declared.kind),
      );
      return members.length > 0 ? [heading, ...members.map(describe)] : [];
    });
  });
  print(lines.join("\n"));
}

import { analyse } from "../../cell/analyse.ts";
import type { DeclarationKind } from "../../cell/declarations.ts";
import { bind, isKnown } from "../../checker/bind.ts";
import { summarize } from "../../checker/inspection.ts";
import { programOf } from "../../checker/language-service.ts";
import { UserError } from "../../common/errors.ts";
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
    async run({ notebook: { state, runtime }, record, words }) {
      const unknown = words.filter((name) => !isKnown(state.names, name));
      if (unknown.length > 0) throw new UserError(`Not declared: ${unknown.join(", ")}. Nothing was removed.`);
      state.remove(words, record);
      await runtime.call("forget", words);
    },
  },
  {
    names: ["%stale"],
    help: "Lists the cells that read something that has changed since, with their names and the cause. It runs none of them.",
    async run({ notebook: { state, runtime }, record, print }) {
      state.noteAssignments(record, await runtime.call("takeAssigned", undefined));
      // This cell may have held other code when it last ran.
      const stale = state.stale().filter(({ id }) => id === undefined || id !== record.id);
      const lines = stale.map(
        ({ label, names, cause }) => `${label}${names.length > 0 ? ` (${names.join(", ")})` : ""}: ${cause}`,
      );
      print(lines.join("\n") || "No cell is stale.");
    },
  },
  {
    names: ["%reset"],
    help: "Forgets all declarations, and what `%export` would write. Settings, packages and the cache stay.",
    async run({ notebook: { state, compiler, runtime } }) {
      const names = state.names.names();
      state.reset();
      compiler.checker.forgetAmbient();
      compiler.implicit.reset();
      await runtime.call("forget", names);
    },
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

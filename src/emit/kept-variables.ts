import type { Reading } from "../cell/analyse.ts";
import { functionValue } from "../cell/declarations.ts";

/**
 * The arguments of `ScriptContext.keep`, through which `%%cache` compares a module's variables. Only those that outlast
 * its evaluation are named, since naming one in a function would take it out of a register.
 */
export function keptBy(
  { declares, references }: Reading,
  exports: { local: string }[],
  getter: (name: string) => string,
): string {
  const lasting = new Set([
    ...exports.map(({ local }) => local),
    ...references.filter(({ timing }) => timing !== "now").map(({ name }) => name),
  ]);
  const assigned = new Set(references.filter(({ assigns }) => assigns).map(({ name }) => name));
  const kept = [...declares.values()].filter(({ name }) => lasting.has(name));
  const written = kept.filter(
    (declared) =>
      !assigned.has(declared.name) &&
      (declared.kind === "function" || declared.kind === "class" || functionValue(declared)),
  );
  const entries = kept.map(({ name }) => `["${name}", ${getter(name)}]`);
  const namesOf = (list: typeof kept): string => JSON.stringify(list.map(({ name }) => name));
  const imported = kept.filter(({ kind }) => kind === "import");
  return `() => [${entries.join(", ")}], ${namesOf(written)}, ${namesOf(imported)}`;
}

import type { Binding, BoundCell, Scope } from "../checker/bind.ts";
import type { Checker } from "../checker/checker.ts";
import type { Version } from "./model.ts";
import type { NameTable } from "./name-table.ts";
import { recheck } from "./recheck.ts";

export interface Outlook {
  /** The earlier declarations that the cell's own will have checked again. */
  affected: Version[];
  /** For those whose types will have changed by the time that the cell calls them, the new bindings by the old. */
  revised: Map<Binding | undefined, Binding>;
}

/**
 * Works out what a cell's declarations will do to the earlier code that it calls. In
 * `const setting = "dark"; current().toUpperCase()`, `current` already gives a string.
 */
export async function lookAhead(checker: Checker, names: NameTable, cell: BoundCell): Promise<Outlook> {
  const isUsed = ({ name, spaces }: Binding): boolean =>
    spaces.includes("value") && names.slot(name, "value").users.size > 0;
  const replacing = [...cell.bindings.values()].filter(isUsed);
  const called = replacing.length > 0 ? names.usesOf(cell).filter(({ version }) => version?.holdsCode) : [];
  if (called.length === 0) return { affected: [], revised: new Map() };

  const slots = replacing.map(({ name }) => names.slot(name, "value"));
  const findings = await recheck(checker, names, { slots, coming: cell.bindings });
  const ends = replacing
    .filter(({ kind }) => kind !== "function" && kind !== "import")
    .flatMap(({ nodes }) => nodes.map(({ end }) => end));
  const declaredBy = ends.reduce((last, end) => Math.max(last, end), 0);
  const calledEarly = new Set(
    called
      .filter(({ reference }) => reference.timing !== "later" && reference.node.pos < declaredBy)
      .map(({ version }) => version),
  );
  const revised = new Map<Binding | undefined, Binding>();
  for (const [version, { binding }] of findings) {
    if (binding !== version.binding && !calledEarly.has(version)) revised.set(version.binding, binding);
  }
  return { affected: [...findings.keys()], revised };
}

export function withRevisions(outer: Scope, revised: Outlook["revised"]): Scope {
  const lookup: Scope["lookup"] = (name) => {
    const { value, type } = outer.lookup(name);
    return { value: revised.get(value) ?? value, type: revised.get(type) ?? type };
  };
  return { lookup };
}

import { withCode } from "../../checker/problems.ts";
import type { Version } from "../../state/model.ts";
import type { Execution } from "../execution.ts";
import { positionAt } from "./excerpt.ts";
import { describeProblems } from "./failure.ts";

/** Past this many, a broken declaration gets a line and no excerpt. */
const MAX_IN_FULL = 5;

/** Checks again the earlier code that uses what has just changed, and warns of any that no longer fits. */
export async function recheckEarlierCode(execution: Execution<"state" | "compiler" | "stale">): Promise<void> {
  const { state, compiler, stale } = execution.notebook;
  await state.recheck(compiler.checker);
  warnOfBroken(
    execution,
    // In a run from the top, the cells below this one would not have run yet. They get a stale mark, and no warning.
    state.takeBroken().filter(({ run }) => !stale.isBelow(run.id, execution.record.id)),
    (names, verb) => `${names} no longer ${verb} the notebook's declarations`,
  );
}

export function warnOfReached(execution: Execution<"compiler">, versions: Version[]): void {
  warnOfBroken(
    execution,
    versions,
    (names, verb) => `This cell reaches ${names}, which no longer ${verb} the notebook's declarations`,
  );
}

function warnOfBroken(
  { notebook, warnedOf, warn }: Execution<"compiler">,
  broken: Version[],
  heading: (names: string, verb: string) => string,
): void {
  const versions = broken.filter((version) => !warnedOf.has(version));
  if (versions.length === 0 || notebook.compiler.settings.typecheck === "off") return;
  for (const version of versions) warnedOf.add(version);
  const names = versions.map(({ name }) => `'${name}'`).join(", ");
  const details = versions.map(({ name, section: { source }, problems }, index) => {
    if (index < MAX_IN_FULL) return `\n${describeProblems(source, problems, "warning").join("\n")}`;
    const [{ start = 0, code = 0, message = "" } = {}] = problems;
    const { line, column } = positionAt(source.text, start);
    return `${source.label}:${line}:${column} - in '${name}', ${withCode({ code, message }).split("\n", 1)[0]}`;
  });
  warn([`${heading(names, versions.length > 1 ? "fit" : "fits")}:`, ...details].join("\n"));
}

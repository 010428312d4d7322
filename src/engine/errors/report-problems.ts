import type { BoundCell } from "../../checker/bind.ts";
import type { Checker } from "../../checker/checker.ts";
import { inOriginal, type Problem } from "../../checker/problems.ts";
import { explainOutdatedType } from "../../state/outdated-types.ts";
import type { Execution } from "../execution.ts";
import { advise } from "./advice.ts";
import { compileError, describeProblems, MAX_PROBLEMS } from "./failure.ts";

const WAY_OUT = ["", "To run cells in spite of type errors, use %typecheck warn."];

/** Refuses a cell for its type errors, or warns of them. */
export async function reportProblems(
  { notebook: { state, compiler }, source, warn }: Execution<"state" | "compiler">,
  checker: Checker,
  cell: BoundCell,
  problems: Problem[],
): Promise<void> {
  const { settings, declarations } = compiler;
  if (problems.length === 0 || settings.typecheck === "off") return;
  const shown = problems.slice(0, MAX_PROBLEMS).map((problem) => explainOutdatedType(state.names, cell, problem));
  const advised = advise(cell.tree, shown, (name) => state.failedDeclarations.get(name));
  const placed = inOriginal(cell.code, [...advised, ...problems.slice(MAX_PROBLEMS)]);
  const mayRun = settings.typecheck === "warn" || (await checker.passesOnBaseline(cell));
  if (mayRun || (await passesWithout(declarations.texts, checker, cell))) {
    return warn(describeProblems(source, placed, "warning").join("\n"));
  }
  const closing = settings.hasRefused ? [] : WAY_OUT;
  settings.hasRefused = true;
  throw compileError(source, placed, ...closing);
}

/** A declaration file that happens to lie beside a notebook must not stop one that runs without it. */
async function passesWithout(
  declarations: ReadonlyMap<string, string>,
  checker: Checker,
  cell: BoundCell,
): Promise<boolean> {
  if (declarations.size === 0) return false;
  checker.declare(new Map());
  try {
    return (await checker.passesWithAllItNeeds(cell)) || (await checker.passesOnBaseline(cell));
  } finally {
    checker.declare(declarations);
  }
}

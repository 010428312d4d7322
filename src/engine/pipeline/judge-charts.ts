import { ifTooSlow } from "../../checker/budget.ts";
import { chartProblems } from "../../checker/charts/chart-problems.ts";
import { inOriginal, type Problem } from "../../checker/problems.ts";
import type { Section } from "../../state/model.ts";
import type { Pipeline } from "./pipeline.ts";

/** Where charts do not fit their libraries, by offsets into the cell's text. These are only ever warnings. */
export async function judgeCharts(
  { typecheck, checkerFor, charts }: Pipeline,
  { cell, role }: Section,
): Promise<Problem[]> {
  if (typecheck === "off" || cell.isUnchecked) return [];
  return inOriginal(cell.code, await chartProblems(checkerFor(role), cell, charts).catch(ifTooSlow([])));
}

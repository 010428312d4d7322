import { mayDrawChart } from "../../checker/charts/chart-calls.ts";
import {
  chartCompletions,
  type ChartSpot,
  describeChartMember,
  findChartSpot,
} from "../../checker/charts/chart-help.ts";
import type { Expected } from "../../checker/charts/chart-types.ts";
import type { BoundCell } from "../../checker/bind.ts";
import { programOf } from "../../checker/language-service.ts";
import type { Description, Matches } from "../../common/editor-help.ts";
import { type Draft, type Editing, examineDraft } from "./draft.ts";

/** Completes in the argument of `vegaLite` or `plotly`. Elsewhere it gives nothing. */
export async function completeInChart(notebook: Editing, draft: Draft): Promise<Matches | undefined> {
  const at = await locate(notebook, draft);
  if (!at) return undefined;
  const { code } = at.cell;
  const found = chartCompletions(at.spot, at.chart, code.text, code.toEdited(draft.cursor));
  return found && { ...found, start: code.toOriginal(found.start), end: code.toOriginal(found.end) };
}

/** Describes a member that could be written at the cursor or, with no `name`, the one that is there. */
export async function describeInChart(
  notebook: Editing,
  draft: Draft,
  name?: string,
): Promise<Description | undefined> {
  const at = await locate(notebook, draft);
  if (!at?.spot.object) return undefined;
  const { spot, chart, cell } = at;
  const docs = (await notebook.compiler.charts.documentation(spot.kind)) ?? [];
  return describeChartMember(spot, chart, name ?? cell.code.text.slice(spot.start, spot.end), docs);
}

async function locate(
  { compiler }: Editing,
  draft: Draft,
): Promise<{ spot: ChartSpot; chart: Expected; cell: BoundCell } | undefined> {
  if (!mayDrawChart(draft.text)) return undefined;
  const found = await examineDraft(draft, (service, tree, offset, cell) => {
    const spot = findChartSpot(programOf(service).getTypeChecker(), tree, offset);
    return spot && { spot, cell };
  });
  const chart = found && (await compiler.charts.expected(found.spot.kind));
  return chart && { ...found, chart };
}

import { randomId } from "../../common/id.ts";
import type { Shown } from "../../common/outputs.ts";
import { withPageScript } from "../../page/page-script.ts";
import { bundleForPage } from "../../modules/page-bundle.ts";
import { type PageCellSetup, startPageCell } from "../../page/page-cell.ts";
import type { Section } from "../../state/model.ts";
import type { Execution } from "../execution.ts";
import { progressLine } from "../output/progress-line.ts";
import { placesIn } from "./places.ts";
import { writeProgram } from "./page-program.ts";

/** Sends a section, with what it uses, to run in the notebook's page. */
export async function runInPage(
  execution: Execution<"platform" | "state" | "runtime">,
  section: Section,
): Promise<Shown | undefined> {
  const { notebook, source, emit } = execution;
  const { text: program, origins } = await writeProgram(notebook, section);
  const entry = section.cell.tree.fileName;
  const { code, map } = await bundleForPage(
    notebook.platform,
    { program, entry, options: section.cell.options },
    progressLine(execution),
  );
  const name = `tsnb-page-${randomId()}`;
  const setup: PageCellSetup = { name, label: source.label, places: placesIn(map, origins) };
  const args = `${JSON.stringify(setup)}, new Error(), async (root, signal) => { "use strict";\n${code}}`;
  const text = "[This output runs in the page, in a front end that allows scripts]";
  emit({ kind: "display", ...withPageScript(text, "", String(startPageCell), args, name) });
  return undefined;
}

import { randomId } from "../../common/id.ts";
import type { Shown } from "../../common/outputs.ts";
import { withPageScript } from "../../common/page-script.ts";
import { bundleForPage } from "../../modules/page-bundle.ts";
import { startPageCell } from "../../page/cell.ts";
import type { Part } from "../memory.ts";
import type { Execution } from "../notebook.ts";
import { writeProgram } from "./program.ts";

/** Sends a part, with what it uses, to run in the notebook's page. */
export async function runInPage(execution: Execution, part: Part): Promise<Shown | undefined> {
  const { notebook, cell, signal, print, emit } = execution;
  const program = await writeProgram(notebook, part);
  const entry = part.unit.file.fileName;
  const code = await bundleForPage(
    notebook.platform,
    { program, entry, options: part.options },
    { signal, report: print },
  );
  const name = `tsnb-page-${randomId()}`;
  const args = `${JSON.stringify({ name, label: cell.label })}, async (root, signal) => {\n"use strict";\n${code}}`;
  const text = "[This output runs in the page, in a front end that allows scripts]";
  emit({ kind: "display", ...withPageScript(text, "", String(startPageCell), args, name) });
  return undefined;
}

// Real keys in the last cell of a JupyterLite notebook that imports zod and Observable Plot.
import { readFileSync, writeFileSync } from "node:fs";
import { run } from "../setup.js";
import { withPage } from "./hosts.js";
import { median, medians, report } from "./report.js";
import { longestTask, until } from "./trace.js";

/* global jupyterapp, window */
const SITE = ".cache/bench/typing-site";
const FIRST = `import { z } from "zod";
import * as Plot from "@observablehq/plot";
const Row = z.object({ day: z.number(), rain: z.number() });
const rows0 = [Row.parse({ day: 1, rain: 2 })];`;
const KEYS = "Row.parse(rows0.at(0)).rain";
/** Longer than the pause that the editor waits for, so that each key is checked. */
const KEY_GAP_MS = 700;

function middleCell(n) {
  return `const rows${n} = rows${n - 1}.map((row) => Row.extend({ n: z.literal(${n}) }).parse(row));
function chart${n}(colour: string) { return Plot.dot(rows${n}, { x: "day", y: "rain", fill: colour }) }`;
}

/** Runs in the page. Notes how long the kernel takes over each question, the ways there and back included. */
async function openNotebook(sources) {
  await jupyterapp.restored;
  const panel = await jupyterapp.commands.execute("notebook:create-new", { kernelName: "tsnb" });
  await panel.sessionContext.ready;
  const { kernel } = panel.sessionContext.session;
  await kernel.requestExecute({ code: sources[0] }).done;
  const asked = new Map();
  window.answers = [];
  kernel.anyMessage.connect((_, { msg: { header, parent_header, content } }) => {
    if (header.msg_type === "tsnb_editor_request") asked.set(header.msg_id, [content, performance.now()]);
    if (header.msg_type !== "tsnb_editor_reply" || content.isDropped) return;
    const [{ topic, question }, start] = asked.get(parent_header.msg_id);
    const isWhole = topic === "underlines" && !question.only && question.cells.length === sources.length;
    window.answers.push({ topic: isWhole ? "notebook" : topic, ms: performance.now() - start });
  });
  const { sharedModel } = panel.model;
  sharedModel.insertCells(
    0,
    sources.map((source) => ({ cell_type: "code", source })),
  );
  sharedModel.deleteCell(sources.length);
}

/** Says whether it could. A cell has no editor until it is scrolled to. */
function focusLastCell() {
  const notebook = jupyterapp.shell.currentWidget.content;
  notebook.activeCellIndex = notebook.widgets.length - 1;
  notebook.scrollToItem(notebook.activeCellIndex).catch(() => {});
  notebook.activeCell.editor?.focus();
  return notebook.activeCell.editor?.hasFocus();
}

async function typeIn(page, count) {
  await page.goto(new URL(`${SITE}/lab/index.html`, page.url()).href);
  await until(page, () => window.jupyterapp !== undefined);
  const sources = [FIRST, ...Array.from({ length: count - 2 }, (_, index) => middleCell(index + 1)), ""];
  const [task] = await longestTask(
    page,
    async () => {
      await page.evaluate(openNotebook, sources);
      await until(page, () => window.answers.some(({ topic }) => topic === "notebook"));
      await until(page, focusLastCell);
      await page.evaluate(() => (window.answers.length = 0));
      await page.keyboard.type(KEYS, { delay: KEY_GAP_MS });
    },
    "/extensions/tsnb",
  );
  const answers = await page.evaluate(() => window.answers);
  const timeOf = (wanted) => median(answers.filter(({ topic }) => topic === wanted).map(({ ms }) => ms));
  return [timeOf("underlines"), timeOf("complete"), task];
}

export async function measure() {
  const packages = ["zod@4", "@observablehq/plot@0.6"].flatMap((name) => ["--package", name]);
  run(process.execPath, ["dist/node/cli.js", "site", SITE, ...packages], { stdio: "ignore" });
  const config = JSON.parse(readFileSync(`${SITE}/jupyter-lite.json`, "utf8"));
  config["jupyter-config-data"].exposeAppInBrowser = true;
  writeFileSync(`${SITE}/jupyter-lite.json`, JSON.stringify(config));

  const short = await medians(() => withPage((page) => typeIn(page, 2)));
  const long = await medians(() => withPage((page) => typeIn(page, 200)));
  for (const [index, what] of ["Error marks", "Completions"].entries()) {
    report(`${what} for a key in the last of 200 cells`, {
      ours: long[index],
      baseline: short[index],
      of: "2 cells",
      goal: 3,
    });
  }
  report("Longest task of ours in that notebook", { ours: long[2], baseline: 50, of: "budget", goal: 1 });
}

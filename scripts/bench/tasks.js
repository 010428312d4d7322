// The longest task on a page's own thread, by Chromium's trace, in a docs page and in JupyterLite.
import { run } from "../setup.js";
import { PAGE_MODULE, withPage } from "./hosts.js";
import { medians, report } from "./report.js";

/* global document */
const SITE = ".cache/bench/site";
const CELLS = [
  "const rows = [{ n: 1 }]; await (await import('node:fs/promises')).writeFile('a.txt', 'text'.repeat(25_000))",
  "table(rows)",
  "for (let i = 0; i < 1e5; i++) console.log('line', i)",
];

/** Milliseconds. With `script`, only the part of a task that is spent in scripts whose address has that in it. */
async function longestTask(page, action, script) {
  const devtools = await page.context().newCDPSession(page);
  const events = [];
  devtools.on("Tracing.dataCollected", ({ value }) => events.push(...value));
  const includedCategories = ["devtools.timeline", "disabled-by-default-devtools.timeline"];
  await devtools.send("Tracing.start", { traceConfig: { includedCategories } });
  await action(page);
  await Promise.all([
    new Promise((done) => devtools.once("Tracing.tracingComplete", done)),
    devtools.send("Tracing.end"),
  ]);

  const threadOf = ({ pid, tid }) => `${pid}:${tid}`;
  const pages = new Set(events.filter(({ args }) => args?.name === "CrRendererMain").map(threadOf));
  const onPage = events.filter((event) => event.dur && pages.has(threadOf(event)));
  const tasks = onPage.filter(({ name, args }) => (script ? args?.data?.url?.includes(script) : name === "RunTask"));
  if (tasks.length === 0) throw new Error("The trace has no task of ours");
  return [tasks.reduce((longest, { dur }) => Math.max(longest, dur), 0) / 1000];
}

/** Loads a docs page's cells, runs them and edits one. */
async function useEmbed(page) {
  await page.evaluate(
    ([module, cells]) => {
      document.body.innerHTML = cells
        .map((code) => `<tsnb-cell autorun>${code.replace("<", "&lt;")}</tsnb-cell>`)
        .join("");
      return import(module).then(() => {});
    },
    [PAGE_MODULE, CELLS],
  );
  await until(page, () => document.body.lastChild.shadowRoot?.querySelector(".status").textContent === "Done");
  await page.keyboard.press("Tab");
  await page.keyboard.type("Math.floor(1); ", { delay: 60 });
  await page.waitForTimeout(500);
}

async function useLite(page) {
  const query = [...CELLS, "6 * 7"].map((code) => `&code=${encodeURIComponent(code)}`).join("");
  await page.goto(new URL(`${SITE}/repl/index.html?kernel=tsnb${query}`, page.url()).href);
  await until(page, () =>
    [...document.querySelectorAll(".jp-OutputArea-executeResult")].at(-1)?.textContent.endsWith("42"),
  );
}

/** Playwright's own ways of waiting would run on the thread that is being measured. */
async function until(page, isDone) {
  while (!(await page.evaluate(isDone))) await page.waitForTimeout(200);
}

export async function measure() {
  run(process.execPath, ["dist/node/cli.js", "site", SITE, "--registry", "none"], { stdio: "ignore" });
  for (const [where, action, script] of [
    ["a docs page", useEmbed],
    ["JupyterLite", useLite, "/extensions/tsnb/"],
  ]) {
    const [ours] = await medians(() => withPage((page) => longestTask(page, action, script)), 5);
    report(`Longest task of ours on the thread of ${where}`, { ours, baseline: 50, of: "budget", goal: 1 });
  }
}

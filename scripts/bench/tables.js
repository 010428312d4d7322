// A table of a million rows, used through its controls in a docs page and in JupyterLite.
import { run } from "../setup.js";
import { PAGE_MODULE, withPage } from "./hosts.js";
import { median, medians, report } from "./report.js";
import { longestTask, until } from "./trace.js";

/* global document, MutationObserver, requestAnimationFrame */
const SITE = ".cache/bench/site";
/** The names all differ, are in no order, and are not all ASCII, which is the slow case for collating. */
const CELL = `const towns = ["Lyon", "Oslo", "Århus", "münster"];
Array.from({ length: 1e6 }, (_, id) => ({
  id, name: towns[id % 4] + " " + ((id * 7919) % 1e6).toString(36), share: id / 7, paid: id % 3 === 0,
  day: new Date(1.7e12 + (id % 1000) * 864e5) }))`;

async function showInEmbed(page) {
  await page.evaluate(
    ([module, code]) => {
      document.body.innerHTML = `<tsnb-cell autorun>${code}</tsnb-cell>`;
      return import(module).then(() => {});
    },
    [PAGE_MODULE, CELL],
  );
}

async function showInLite(page) {
  const query = `kernel=tsnb&code=${encodeURIComponent(CELL)}`;
  await page.goto(new URL(`${SITE}/repl/index.html?${query}`, page.url()).href);
}

/** Runs in the page. The milliseconds from a click on `button`, or from typing `search`, to the frame with other rows. */
async function timeOf({ button, search }) {
  const view = (document.querySelector("tsnb-cell")?.shadowRoot ?? document).querySelector(".tsnb-view");
  const redrawn = new Promise((resolve) =>
    new MutationObserver(resolve).observe(view.querySelector("tbody"), { childList: true }),
  );
  const start = performance.now();
  if (button) view.querySelector(`[title="${button}"]`).click();
  else Object.assign(view.querySelector("[type=search]"), { value: search }).dispatchEvent(new Event("input"));
  await redrawn;
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const elapsed = performance.now() - start;
  if (view.querySelectorAll("tbody tr").length !== 20) throw new Error(`No whole page shows: ${view.textContent}`);
  return elapsed;
}

async function explore(page) {
  const press = (button) => page.evaluate(timeOf, { button });
  const search = (text) => page.evaluate(timeOf, { search: text });
  const turnPages = async () => {
    const times = [];
    for (let turn = 0; turn < 9; turn++) times.push(await press("Next page"));
    return median(times);
  };
  const times = [await turnPages(), await search("oslo k"), await search("4711")];
  await search("");
  return [...times, await press("Sort by name"), await turnPages(), await press("Last page")];
}

const ROWS = [
  ["A page", 50],
  ["A search for text", 1500],
  ["A search for digits", 1500],
  ["A sort of text", 1500],
  ["A page after that sort", 50],
  ["The last page after that sort", 1500],
  ["Longest task of ours meanwhile", 50],
];

export async function measure() {
  run(process.execPath, ["dist/node/cli.js", "site", SITE, "--registry", "none"], { stdio: "ignore" });
  for (const [where, show, script] of [
    ["a docs page", showInEmbed],
    ["JupyterLite", showInLite, "/extensions/tsnb"],
  ]) {
    const figures = await medians(() =>
      withPage(async (page) => {
        await show(page);
        await until(page, () =>
          Boolean((document.querySelector("tsnb-cell")?.shadowRoot ?? document).querySelector(".tsnb-view tbody tr")),
        );
        let times;
        const task = await longestTask(page, async () => (times = await explore(page)), script);
        return [...times, ...task];
      }),
    );
    for (const [index, [what, baseline]] of ROWS.entries()) {
      report(`${what}, 1,000,000 rows in ${where}`, { ours: figures[index], baseline, of: "budget", goal: 1 });
    }
  }
}

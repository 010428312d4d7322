// The longest task on a page's own thread, in a docs page and in JupyterLite.
import { run } from "../setup.js";
import { PAGE_MODULE, withPage } from "./hosts.js";
import { medians, report } from "./report.js";
import { longestTask, until } from "./trace.js";

/* global document */
const SITE = ".cache/bench/site";
const CELLS = [
  "const rows = [{ n: 1 }]; await (await import('node:fs/promises')).writeFile('a.txt', 'text'.repeat(25_000))",
  "table(rows)",
  "for (let i = 0; i < 1e5; i++) console.log('line', i)",
];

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

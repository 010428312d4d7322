import { expect, test } from "@playwright/test";
import { deferred } from "../../src/common/deferred.ts";
import { StaleRuns } from "../../src/editor/stale-runs.ts";

/** Starts a run of one cell, which goes on until `end` says whether it succeeded. Later plans are empty. */
async function duringRun() {
  const [started, ended] = [deferred(), deferred()];
  const notebook = { text: "1", plans: [] };
  let hasBegun = false;
  const runs = new StaleRuns({
    cells: () => [{ id: "a", text: notebook.text }],
    async plan(scope) {
      if (hasBegun && !scope.only) notebook.plans.push(scope);
      return hasBegun ? [] : [{ id: "a" }];
    },
    run() {
      hasBegun = true;
      started.resolve();
      return ended.promise;
    },
  });
  void runs.add({ only: "a" });
  await started.promise;
  return { runs, notebook, end: ended.resolve };
}

test("runs that are asked for during another follow it, once for each scope", async () => {
  const { runs, notebook, end } = await duringRun();
  const asked = [{ isAutomatic: true }, {}, { isAutomatic: true }, {}].map((scope) => runs.add(scope));
  end(true);
  await Promise.all(asked);
  expect(notebook.plans.map(({ isAutomatic }) => isAutomatic)).toEqual([true, undefined]);
  expect(runs.isBusy).toBe(false);
});

test("a press that waits leaves out what is typed after it", async () => {
  const { runs, notebook, end } = await duringRun();
  const pressed = runs.add({});
  notebook.text = "1 +";
  end(true);
  await pressed;
  expect(notebook.plans).toMatchObject([{ editedSince: ["a"] }]);
});

test("an error drops the presses that wait, and keeps an automatic run", async () => {
  const { runs, notebook, end } = await duringRun();
  const asked = [runs.add({}), runs.add({ isAutomatic: true })];
  end(false);
  await Promise.all(asked);
  expect(notebook.plans).toMatchObject([{ isAutomatic: true }]);
});

test("a stop drops the runs that wait, and keeps a press that comes after it", async () => {
  const { runs, notebook, end } = await duringRun();
  void runs.add({ isAutomatic: true });
  runs.stop();
  const pressed = runs.add({});
  expect(runs.isStopped).toBe(true);
  end(false);
  await pressed;
  expect(notebook.plans.map(({ isAutomatic }) => isAutomatic)).toEqual([undefined]);
  expect(runs.isStopped).toBe(false);
});

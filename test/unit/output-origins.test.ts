import { expect, test } from "@playwright/test";
import { OutputOrigins } from "../../src/editor/output-origins.ts";

test("a restart keeps the marks of stale cells, but for those that have begun to run", () => {
  const ids = ["running", "queued", "idle", "needed"];
  const origins = new OutputOrigins(() => ids.map((id) => ({ id, text: id, hasRun: true })));
  const planned = ids.map((id) => ({ id, reason: "", isNeeded: id === "needed" }));
  const carried = () => origins.document.cells.filter(({ wasStale }) => wasStale).map(({ id }) => id);
  origins.notePlan(planned, new Set());
  origins.noteRun("running", "running");
  origins.notePlan(planned, new Set(["running", "queued"]));
  expect(carried()).toEqual([]);

  origins.noteRestart();
  expect(carried()).toEqual(["queued", "idle"]);
  origins.noteRun("queued", "queued");
  origins.noteRestart();
  expect(carried()).toEqual(["idle"]);
  origins.takeAsSaved();
  expect(carried()).toEqual([]);
});

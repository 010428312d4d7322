import { expect } from "@playwright/test";
import { DIST } from "../support/environment.ts";
import { test } from "../support/embed.ts";

/** Runs in a page and on Node. */
async function exercise(module) {
  const { createKernel } = await import(module);
  const kernel = await createKernel({ files: { "a/b.txt": new Uint8Array([104, 105]) } });
  const failure = (promise) => promise.then(String, (error) => error.message);
  const events = [];
  const seen = {};
  await kernel.set("rows", [{ when: new Date(5), tags: new Set(["x"]) }]);
  const cell =
    "console.log('gone'); clearOutput(); console.log('a'); console.log('b'); display(1).update(2)\nconst total = new Map([[1n, rows[0].when]]); rows.length";
  seen.run = await kernel.run(cell, (event) => events.push(event.output_type));
  seen.events = events.filter((kind) => kind !== "stream");
  seen.total = (await kernel.get("total")).get(1n).getTime();
  seen.typo = (await kernel.run("rows[0].wen")).outputs[0].evalue.slice(0, 6);
  seen.file = (await kernel.run("await (await fetch('a/b.txt')).text()")).outputs[0].data;
  seen.input = (await kernel.run("await input()")).outputs[0].ename;
  seen.refusals = await Promise.all(
    [kernel.get("absent"), kernel.set("a b", 1), kernel.set("n", 1, "Nope")].map(failure),
  );

  const busy = kernel.run("console.log('busy'); for (;;);", ({ text }) => text && kernel.interrupt());
  seen.stopped = (await Promise.all([busy, kernel.run("1")])).map(({ status }) => status);
  await kernel.restart();
  seen.restarted = await failure(kernel.get("total"));
  await kernel.dispose();
  seen.disposed = await failure(kernel.run("1"));
  return seen;
}

const EXPECTED = {
  run: {
    status: "ok",
    outputs: [
      { output_type: "stream", name: "stdout", text: "a\nb\n" },
      { output_type: "display_data", data: { "text/plain": "2" }, metadata: {} },
      { output_type: "execute_result", data: { "text/plain": "1" }, metadata: {}, execution_count: 1 },
    ],
  },
  events: ["clear_output", "display_data", "update_display_data", "execute_result"],
  total: 5,
  typo: "TS2551",
  file: { "text/plain": "'hi'" },
  input: "InputError",
  refusals: ['No variable is named "absent"', '"a b" is not a variable\'s name', "TS2304: Cannot find name 'Nope'."],
  stopped: ["error", "aborted"],
  restarted: 'No variable is named "total"',
  disposed: "The kernel was restarted or disposed of",
};

test("createKernel in a page", async ({ page, open, script }) => {
  await open("");
  expect(await page.evaluate(exercise, script)).toEqual(EXPECTED);
  await expect.poll(() => page.workers().length).toBe(0);
});

test("createKernel on Node", async () => {
  expect(await exercise(new URL("node/index.js", DIST).href)).toEqual(EXPECTED);
});

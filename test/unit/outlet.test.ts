import { expect, test } from "@playwright/test";
import { LIMITS } from "../../src/common/limits.ts";
import { Outlet } from "../../src/engine/output/outlet.ts";

test("text past the limit is cut with one mark, and no message splits a character", () => {
  const sent = [];
  const outlet = new Outlet(
    (output) => sent.push(output),
    (output) => output,
  );
  for (let turn = 0; turn < 3; turn++) {
    outlet.emit({ kind: "stream", name: "stdout", text: `x${"🙂".repeat(4e6)}x` }, "cell");
  }
  outlet.tap((output) => sent.unshift(output));
  outlet.emit({ kind: "stream", name: "stdout", text: "neither shown nor captured" }, "cell");
  outlet.hurry();
  expect(sent.pop()).toMatchObject({ name: "stderr", text: expect.stringContaining("Output cut") });
  expect(sent.reduce((sum, { text }) => sum + text.length, 0)).toBe(LIMITS.printed);
  expect(sent.slice(0, -1).every(({ text }) => text.isWellFormed())).toBe(true);
});

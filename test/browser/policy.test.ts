import { expect } from "@playwright/test";
import { test } from "../support/lite.ts";

test.use({ siteHeaders: { "Content-Security-Policy": "worker-src 'self'" } });

test("a policy that blocks the bundler's worker is named at each import, and cells still run", async ({ start }) => {
  const kernel = await start({ "two.ts": "export const two: number = 2" });
  for (const name of ["first", "second"]) {
    const { error } = await kernel.run(`import * as ${name} from './two.ts'; ${name}.two`);
    expect(error).toContain("Content-Security-Policy must allow: worker-src blob:");
  }
  expect((await kernel.run("1 + 1")).result).toBe("2");
});

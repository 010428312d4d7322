import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { ROOT, succeed } from "../support/environment.ts";
import { test } from "../support/jupyter.ts";

test("jupyter execute runs the welcome notebook", async ({ folder }) => {
  cpSync(join(ROOT, "lite/files"), folder, { recursive: true });
  await succeed("jupyter", ["execute", "--inplace", "welcome.ipynb"], { cwd: folder });
  expect(readFileSync(join(folder, "welcome.ipynb"), "utf8")).toContain("Mars: 687 days");
});

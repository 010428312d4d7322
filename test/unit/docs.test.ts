import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { helpPage } from "../../src/engine/commands/command-table.ts";
import { ROOT } from "../support/environment.ts";

test("docs/commands.md is what %help shows (npm run docs writes it)", () => {
  expect(readFileSync(join(ROOT, "docs/commands.md"), "utf8")).toBe(helpPage());
});

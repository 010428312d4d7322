import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { WORK } from "../support/environment.ts";
import { test as base } from "../support/jupyter.ts";
import { declarePackageTests } from "../support/packages.ts";

const test = base.extend({
  startWith: ({ start }, use) =>
    use((registry) => start({}, { env: { npm_config_registry: registry, npm_config_cache: join(WORK, "npm-mock") } })),
});

declarePackageTests(test);

test("a native addon loads, and the notebook's folder stays as it was", async ({ kernel, folder }) => {
  const { result, text } = await kernel.run(
    "import { Request } from 'npm:zeromq@6'\nconst socket = new Request(); socket.close(); socket.closed",
  );
  expect(result, text).toBe("true");
  expect(readdirSync(folder)).toEqual([]);
});

import { expect } from "@playwright/test";
import { appStarted, LiteClient, openServices, serveSite, test as base } from "../support/lite.ts";
import { declarePackageTests } from "../support/packages.ts";
import { startRelay } from "../support/registry.ts";

const test = base.extend({
  async startWith({ page }, use) {
    let server;
    await use(async (registry) => {
      server = await serveSite(registry);
      await openServices(page, server.url);
      return new LiteClient().start(page);
    });
    server.close();
  },
});

declarePackageTests(test);

test("a package and a cached value survive a reload with the registry gone", async ({ startWith, page }) => {
  const relay = await startRelay();
  const first = await startWith(relay.url);
  const cell = (value) =>
    `import { sum } from "d3-array"\nconst kept = await cache("k", () => [${value}, 2])\nsum(kept)`;
  expect((await first.run(cell(1))).result).toBe("3");

  relay.close();
  await page.reload();
  await appStarted(page);
  const second = await new LiteClient().start(page, {}, first.folder);
  const { result, text } = await second.run(cell(100));
  expect([result, text.trim()]).toEqual(["3", "3"]);
  expect((await second.run("sum(5)")).error).toContain("TS2345");

  const elsewhere = await new LiteClient().start(page);
  expect((await elsewhere.run(cell(100))).result).toBe("102");
});

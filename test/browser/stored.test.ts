import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { ROOT } from "../support/environment.ts";
import { LiteClient, openServices, test } from "../support/lite.ts";
import { STORED_CELLS } from "../support/stored.ts";

const SCOPE = "/user/repo/stored";

/** Puts records, given as the source of an array of keys and values, into one of our databases. */
function put(page, name, source) {
  return page.evaluate(
    ([name, source]) =>
      new Promise((resolve, reject) => {
        const request = indexedDB.open(name);
        request.onupgradeneeded = () => request.result.createObjectStore("entries");
        request.onsuccess = () => {
          const transaction = request.result.transaction("entries", "readwrite");
          for (const [key, value] of eval(source)) transaction.objectStore("entries").put(value, key);
          Object.assign(transaction, { oncomplete: () => resolve(), onabort: reject });
        };
      }),
    [name, source],
  );
}

const fixture = (name) => readFileSync(join(ROOT, "test/fixtures", name), "utf8");

test.beforeEach(({ page, site }) => openServices(page, site));

test("cache entries and packages of format 1 open whole", async ({ page }) => {
  await put(page, "tsnb-cache", fixture("cache-1.records"));
  await put(page, "tsnb-packages", fixture("packages-1.records"));
  const kernel = await new LiteClient().start(page, {}, "stored");
  for (const { code, text } of STORED_CELLS) expect((await kernel.run(code)).text.trim()).toBe(text);
  expect((await kernel.run("%noautoget\nimport outer from 'outer'\nouter")).text.trim()).toBe("'inner 2'");
});

test("a damaged entry is computed again", async ({ page }) => {
  const kernel = await new LiteClient().start(page, {}, "stored");
  await kernel.run("await cache('k', () => 1)");
  await put(page, "tsnb-cache", JSON.stringify([[["value", SCOPE, "", "k"], "rubbish"]]));
  const outcome = await kernel.run("await cache('k', () => 2)");
  expect([outcome.result, outcome.stream("stderr")]).toEqual(["2", expect.stringContaining("damaged")]);
});

test("a full quota warns, and the value is still returned", async ({ page, site }) => {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Storage.overrideQuotaForOrigin", { origin: new URL(site).origin, quotaSize: 1e6 });
  const kernel = await new LiteClient().start(page);
  const outcome = await kernel.run("(await cache('k', () => Float64Array.from({ length: 2e6 }, Math.random))).length");
  expect([outcome.result, outcome.stream("stderr")]).toEqual([
    "2000000",
    expect.stringMatching(/Could not store.*quota/i),
  ]);
});

import { expect, test } from "@playwright/test";
import { Fetched } from "../../src/hosts/browser/mirror.ts";

function ask(fetched, key) {
  fetched.get(key);
  return Promise.all(fetched.fetchMissing()).then(() => fetched.get(key));
}

test("those who ask side by side share one fetch, unless the files have changed between them", async () => {
  let count = 0;
  const fetched = new Fetched(async () => ++count);
  expect(await Promise.all([ask(fetched, "a"), ask(fetched, "a")])).toEqual([1, 1]);
  void ask(fetched, "b");
  fetched.clear();
  expect(await ask(fetched, "b")).toBe(3);
});

test("a fetch that failed is tried again", async () => {
  const answers = [() => Promise.reject(new Error("offline")), async () => "there"];
  const fetched = new Fetched(() => answers.shift()());
  await expect(ask(fetched, "a")).rejects.toThrow("offline");
  expect(await ask(fetched, "a")).toBe("there");
});

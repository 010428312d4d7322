import { declareCases, loadCases } from "../support/cases.ts";
import { test } from "../support/lite.ts";

test.use({
  siteHeaders: { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" },
});

test("the page and its workers are isolated", async ({ kernel }) => {
  test.expect((await kernel.run("crossOriginIsolated")).result).toBe("true");
});

declareCases(
  test,
  loadCases("browser").filter(({ title }) => title.includes(" faults.yaml")),
);

// Well-known packages at their newest versions. `npm run test:packages` runs it, since any of them may change any day.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { declareCases, parseCases } from "../support/cases.ts";
import { test as inBrowser } from "../support/embed.ts";
import { test as onNode } from "../support/in-process.ts";

const cases = parseCases(readFileSync(join(import.meta.dirname, "packages.yaml"), "utf8"), "packages.yaml");

for (const [host, test] of Object.entries({ node: onNode, browser: inBrowser })) {
  const fitting = cases.filter((each) => (each.host ?? host) === host);
  declareCases(
    test,
    fitting.map((each) => ({ ...each, title: `${host}: ${each.name}` })),
  );
}

import { declareCases, loadCases } from "../support/cases.ts";
import { withDriverlessPage } from "../support/driverless.ts";
import { test as base } from "../support/embed.ts";
import { startRelay } from "../support/registry.ts";

const test = base.extend({
  host: [
    async ({}, use, { project }) => {
      const relay = await startRelay();
      await withDriverlessPage(project.name, (page) => use({ page, registry: relay.url }));
      relay.close();
    },
    { scope: "worker" },
  ],
});

// Of the edge cases, those that turn on the JavaScript engine.
declareCases(
  test,
  loadCases("browser").filter(({ title }) => /^(conformance|edge (emitting|language))/.test(title)),
);

import { expect, test } from "@playwright/test";
import { parseCases } from "../support/cases.ts";

test("the case runner refuses what would assert nothing", () => {
  for (const [fields, message] of [
    ["steps: [{ run: '1', reslt: '2' }]", 'a.yaml: c, step 1 has the unknown key "reslt"'],
    ["steps: [{ run: '1' }, { inspect: 'a‸', has: a, result: a }]", 'step 2 has the unknown key "result"'],
    ["steps: [{ run: '1', restart: true }]", 'unknown key "restart"'],
    ["steps: [{ run: f(1, 2) }]", 'unknown key "2)"'],
    ["steps: [{ rnu: '1' }]", "has none of run,"],
    ["steps: [{ run: '1', has: }]", 'has an empty "has"'],
    ["steps: [{ inspect: 'a‸' }]", "expects nothing"],
    ["steps: [{ run: '1' }], file: {}", 'a.yaml: c has the unknown key "file"'],
    ["steps: [{ run: '1' }], host: nod", 'unknown host "nod"'],
    ["steps: []", "has no steps"],
  ]) {
    expect(() => parseCases(`- { name: c, ${fields} }`, "a.yaml")).toThrow(message);
  }
});

import { Console } from "node:console";
import { Writable } from "node:stream";
import { format, inspect } from "node:util";
import { expect, test } from "@playwright/test";
import * as extracted from "node-inspect-extracted";
import { createConsole } from "../../src/runtime/globals/console.ts";

const USES = {
  formats: (c) => (c.log("%s is %d%%", "x", 5, { a: [1n] }), c.info(), c.debug(new Set([null])), c.warn("%o", [1])),
  groups: (c) => (c.group("a", 1), c.log("b\nc"), c.group(), c.error("d"), c.groupEnd(), c.groupEnd(), c.groupEnd()),
  counts: (c) => (c.count(), c.count("k"), c.count(), c.countReset(), c.count()),
  asserts: (c) => (c.assert(true, "no"), c.assert(false), c.assert(0, "n=%d", 1)),
  dir: (c) => c.dir({ a: { b: { c: 1 } } }, { depth: 0 }),
  records: (c) => c.table([{ a: 1, b: "名前" }, { c: [1, 2, 3, 4], b: { x: 1, y: 2, z: 3 } }, 5]),
  columns: (c) => c.table({ r: { a: 1, b: 2 } }, ["b", "z"]),
  collections: (c) => (c.table(new Map([["k", { v: 1 }]])), c.table(new Set([1])), c.table([[1, 2], [3]]), c.table(1)),
};

for (const [formatterName, formatter] of Object.entries({ node: { format, inspect }, browser: extracted })) {
  for (const [name, use] of Object.entries(USES)) {
    test(`console ${name} print as Node's do, with the ${formatterName} formatter`, () => {
      const [ours, nodes] = [[], []];
      const stream = (name) => new Writable({ write: (chunk, _, done) => (nodes.push([name, String(chunk)]), done()) });
      use(createConsole(formatter, (...written) => ours.push(written)));
      use(new Console({ stdout: stream("stdout"), stderr: stream("stderr"), colorMode: false }));
      expect(ours).toEqual(nodes);
    });
  }
}

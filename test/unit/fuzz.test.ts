import { runInNewContext } from "node:vm";
import { expect, test } from "@playwright/test";
import fc from "fast-check";
import ts from "typescript";
import { analyse } from "../../src/cell/analyse.ts";
import { completeness } from "../../src/cell/completeness.ts";
import { syntaxErrors } from "../../src/cell/syntax.ts";
import { emitCell } from "../../src/emit/emit-cell.ts";
import { splitCell } from "../../src/cell/split.ts";
import { splitWords } from "../../src/cell/words.ts";
import { UserError } from "../../src/common/errors.ts";
import { prepare } from "../../src/engine/commands/perform.ts";
import { commandNames, findCommand } from "../../src/engine/commands/command-table.ts";
import { frameReader, toFrame } from "../../src/hosts/node/processes/frames.ts";
import { Wire } from "../../src/hosts/node/jupyter/wire.ts";

const check = (...args) => fc.assert(fc.property(...args), { seed: 20260, numRuns: 1500 });
const bytes = fc.uint8Array({ maxLength: 40 }).map((array) => Buffer.from(array));
const message = fc.record({
  channel: fc.constant("shell"),
  header: fc.record({ msg_id: fc.string(), msg_type: fc.string() }),
  parent_header: fc.constant({}),
  metadata: fc.constant({}),
  content: fc.dictionary(fc.string(), fc.string({ unit: "grapheme" })),
  buffers: fc.array(bytes, { maxLength: 2 }),
});

test("the wire decodes what it encoded, once, and nothing with a changed byte", () => {
  check(message, fc.nat(4), fc.nat(), fc.integer({ min: 1, max: 255 }), (sent, part, at, flip) => {
    const wire = new Wire("key", "sha256");
    const frames = wire.encode({ identities: [], message: sent });
    const forged = frames.map((frame) => Buffer.from(frame));
    forged[1 + part][at % forged[1 + part].length] ^= flip;
    expect(() => wire.decode("shell", forged)).toThrow("signature");
    expect(JSON.stringify(wire.decode("shell", frames).message)).toBe(JSON.stringify(sent));
    expect(() => wire.decode("shell", frames)).toThrow("replay");
  });
});

test("frames give a message if each is well-formed, and else an error that says what is wrong", () => {
  const junk = fc.oneof(
    bytes,
    fc.constantFrom("", "null", "[]", "1", '"{}"', "{").map((text) => Buffer.from(text)),
  );
  const spoils = fc.array(fc.tuple(fc.nat(3), junk), { maxLength: 2 });
  const seen = new Set();
  check(message, spoils, fc.nat(12), (sent, spoiled, kept) => {
    const parts = [sent.header, {}, {}, sent.content].map((part) => Buffer.from(JSON.stringify(part)));
    for (const [at, frame] of spoiled) parts[at] = frame;
    const frames = [Buffer.from("<IDS|MSG>"), Buffer.from(""), ...parts].slice(0, kept);
    const decode = () => new Wire("", "sha256").decode("shell", frames).message;
    const isWhole = frames.length === 6 && spoiled.length === 0;
    seen.add(isWhole);
    if (isWhole) expect(JSON.stringify(decode().content)).toBe(JSON.stringify(sent.content));
    else expect(decode).toThrow(frames.length < 6 ? "lacks some of its frames" : /JSON|header lacks/);
  });
  expect(seen.size).toBe(2);
});

test("runtime frames survive any chunking", () => {
  check(fc.array(fc.string()), fc.integer({ min: 1, max: 30 }), (values, size) => {
    const [stream, read] = [Buffer.concat(values.map(toFrame)), []];
    const receive = frameReader((value) => read.push(value));
    for (let at = 0; at < stream.length; at += size) receive(stream.subarray(at, at + size));
    expect(read).toEqual(values);
  });
});

const dialect = {
  kind: ts.ScriptKind.TS,
  commandKind: (name) => findCommand(name) && (findCommand(name).takesBody ? "body" : "line"),
  startsPage: (name) => findCommand(name)?.starts === "page",
  isInScope: (name) => name === "a",
};
const PIECES = [
  ..."\n\n\n\r`'\"\\{}() !%a;",
  "\r\n",
  "//tsnb:",
  "/*",
  "*/",
  "${",
  " -a",
  "\uFEFF",
  "🙂",
  ...commandNames(),
];
const soup = fc.array(fc.constantFrom(...PIECES), { maxLength: 25 }).map((pieces) => pieces.join(""));

test("splitting any cell keeps its positions, and a bad command is the user's error", () => {
  check(soup, (text) => {
    const { code, commands } = splitCell(text, dialect);
    expect(code.replace(/[^\r\n]/g, "x")).toBe(text.replace(/[^\r\n]/g, "x"));
    for (const line of commands) {
      expect(text.startsWith(line.name, line.start)).toBe(true);
      try {
        prepare(line);
      } catch (error) {
        expect(error).toBeInstanceOf(UserError);
      }
    }
  });
});

test("nothing in a template or a comment is a command", () => {
  check(soup, (text) => {
    expect(splitCell(`\`${text.replace(/[`\\$]/g, "\\$&")}\``, dialect).commands).toEqual([]);
    expect(splitCell(`/*${text.replaceAll("/", "")}*/`, dialect).commands).toEqual([]);
  });
});

test("quoted words come back as they were", () => {
  check(fc.array(fc.string()), (words) => {
    const quoted = words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
    expect(splitWords(quoted, { home: "/", env: {} })).toEqual(words);
  });
});

const RUNS = [
  "/",
  "/*",
  "*",
  " ",
  "\n",
  "\n\n ",
  "=",
  "= ",
  "<",
  "\\",
  "a.",
  "@",
  "'",
  "// }\n",
  "!a,\n",
  "%a\n",
  "import ",
];
const longRepeats = fc
  .tuple(fc.constantFrom("", "}", "{ a: 1 }", "`", "/*", "[", "f(", "%%bash\n", "!"), fc.constantFrom(...RUNS), soup)
  .map(([before, run, after]) => `${before}\n${run.repeat(1000)}${after}`);

test("reading a cell of comments and long repeats takes work in proportion to its length", () => {
  // Every node that is parsed anywhere is made by this, so it counts the work.
  const { getNodeConstructor } = ts.objectAllocator;
  const Node = getNodeConstructor();
  let nodes = 0;
  ts.objectAllocator.getNodeConstructor = () =>
    function (...args) {
      nodes++;
      return new Node(...args);
    };
  const read = (text) => {
    const { code } = splitCell(text, dialect);
    const cell = analyse(code, { directory: "/", options: {} });
    completeness(code, ts.ScriptKind.TS);
    if (syntaxErrors(cell.tree).length === 0) emitCell(cell, {});
  };
  const isBounded = (text) => {
    nodes = 0;
    // A pattern that backtracks makes no nodes and never returns. Only this can end it.
    try {
      runInNewContext("read(text)", { read, text }, { timeout: 60_000 });
    } catch (error) {
      // The engine reports it as a limit.
      if (!/call stack size/.test(error.message)) throw error;
    }
    expect(nodes).toBeLessThan(100 * text.length);
  };
  try {
    fc.assert(fc.property(longRepeats, isBounded), { seed: 20260, numRuns: 200, endOnFailure: true });
    isBounded("a + 1");
    expect(nodes).toBeGreaterThan(0);
  } finally {
    ts.objectAllocator.getNodeConstructor = getNodeConstructor;
  }
});

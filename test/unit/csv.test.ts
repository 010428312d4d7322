import { expect, test } from "@playwright/test";
import fc from "fast-check";
import Papa from "papaparse";
import { toRows } from "../../src/data/typed-columns.ts";
import { readNumber } from "../../src/data/numbers.ts";
import { readTable } from "../../src/data/read-table.ts";

function read(data, options = {}, usualSeparator = ",") {
  const table = readTable(data, options, { label: "a.csv", isImport: true, usualSeparator });
  return { rows: toRows(table), warnings: table.warnings.join("\n") };
}

/** Reads cells as a file's only column of interest. */
function column(cells, options, separator = ",") {
  const lines = cells.map((cell, index) => `row${index}${separator}"${cell}"`);
  const { rows, warnings } = read([`id${separator}x`, ...lines].join("\n"), options);
  return {
    values: rows.map(({ x }) => (x instanceof Date ? x.toISOString().replace(/T00:00:00.000Z/, "") : x)),
    warnings,
  };
}

const CLEAN = 'town,units,paid,day\nMünster,1234.5,true,2026-01-31\n"Bad, Ems",,false,2026-02-01\n';
const ROWS = [
  { town: "Münster", units: 1234.5, paid: true, day: new Date("2026-01-31") },
  { town: "Bad, Ems", units: null, paid: false, day: new Date("2026-02-01") },
];
const separatedBy = (separator) => CLEAN.replace(/,(?! )/g, separator);
const utf16 = (text) => Buffer.from(text, "utf16le");

const SAVED = {
  "as it is": CLEAN,
  "with a byte-order mark": Buffer.from(`\ufeff${CLEAN}`),
  "in UTF-16": utf16(`\ufeff${separatedBy("\t")}`),
  "in big-endian UTF-16": utf16(`\ufeff${CLEAN}`).swap16(),
  "in UTF-16 with no mark": utf16(CLEAN),
  "on Windows": `${CLEAN.replaceAll("\n", "\r\n")}\u001a`,
  "on an old Mac": CLEAN.replaceAll("\n", "\r"),
  "with bars": separatedBy("|"),
  "with Excel's hint": `sep=:\n${separatedBy(":")}`,
  "with spaces": separatedBy(" , ").replace("town", " town"),
  "with a separator at each end": CLEAN.replaceAll("\n", ",\n"),
  "with empty rows": `\n,,,\n${CLEAN.replaceAll("\n", "\n \n")},,,`,
  "under a title": `Sales\n${CLEAN}`,
  "under a title with a comma": `Sales, 2026\n${CLEAN}`,
  "under a spreadsheet's title": `Sales;;;\nMade:;today;;\n;;;\n${separatedBy(";")}`,
  "under comments": `# a, b, c, d, e\n# more\n${CLEAN}`,
  "under merged cells": `Where,,When,\n${CLEAN}`,
  "in Germany": "town;units;paid;day\nMünster;1.234,5;WAHR;31.01.2026\nBad, Ems;;FALSCH;01.02.2026",
  "in France": "town;units;paid;day\nMünster;1\u202f234,5;VRAI;31/01/2026\nBad, Ems;-;FAUX;01/02/2026",
  "in America": 'town,units,paid,day\nMünster,"1,234.50",Yes,1/31/2026\n"Bad, Ems",#N/A,No,2/1/2026 12:00 AM',
  "by hand": 'town,units,paid,day\nMünster,1.2345e3,Y,31 Jan 2026\n"Bad, Ems",n/a,N,"Sunday, February 1st, 2026"',
};

test("a table gives the same rows however it was saved", () => {
  for (const [how, data] of Object.entries(SAVED)) expect(read(data), how).toEqual({ rows: ROWS, warnings: "" });
});

test("a column stays text where a type would lose something", () => {
  for (const cells of [
    ["007", "8"],
    ["9007199254740993", "1"],
    ["3.14159265358979323846"],
    ["1e999"],
    ["+4930123456"],
    ["12%", "$3"],
    ["1.2.26"],
    ["2026-02-30"],
    ["2026-01-31T10:00:00.123456Z"],
    ["13/01/2026", "01/13/2026"],
    ["F", "F"],
    ["NO"],
    ["NA", "DE"],
    ["NA"],
    [" kept "],
  ]) {
    expect(column(cells)).toEqual({ values: cells, warnings: "" });
  }
  expect(read('zip,n\n="007",1').rows).toEqual([{ zip: "007", n: 1 }]);
});

test("numbers and times keep their values", () => {
  const numbers = ["0.30000000000000004", "-.5", "(3)", "inf", "12,34,567", "NaN"];
  expect(column(numbers).values).toEqual([0.1 + 0.2, -0.5, -3, Infinity, 1234567, null]);
  expect(column(["2026-01-31 23:30:00.5+02", "2026/1/31 1:05 pm", "0001-01-01"]).values).toEqual([
    "2026-01-31T21:30:00.500Z",
    "2026-01-31T13:05:00.000Z",
    "0001-01-01",
  ]);
  const held = fc
    .double({ noNaN: true })
    .filter((value) => !Object.is(value, -0) && !/^-?\d{16,}$/.test(String(value)));
  const decimals = fc.tuple(fc.integer(), fc.nat(9)).map(([digits, places]) => Number(`${digits}e-${places}`));
  fc.assert(fc.property(fc.oneof(held, decimals), (value) => Object.is(readNumber(String(value), "."), value)));
});

test("what can be read two ways stays text, and the warning's remedy settles it", () => {
  const dates = column(["03/04/2026", "05/05/2026"]);
  expect(dates.values).toEqual(["03/04/2026", "05/05/2026"]);
  expect(dates.warnings).toMatch(/^a\.csv: in column "x", 03\/04\/2026 .* with \{ "column:x": "dmy" \}/);
  expect(column(["03/04/2026"], { columns: { x: "mdy" } })).toEqual({ values: ["2026-03-04"], warnings: "" });
  expect(() => column(["03/04/2026"], { columns: { x: "date" } })).toThrow("day or the month");
  expect(column(["31/12/99"])).toEqual({ values: ["1999-12-31"], warnings: expect.stringContaining("1950 to 2049") });

  expect(column(["1,234"])).toEqual({ values: ["1,234"], warnings: expect.stringContaining("1234 or 1.234") });
  expect(column(["1.234"], {}, ";").warnings).toContain('with { decimal: "," }');
  expect(column(["1.234"], { decimal: "," }, ";").values).toEqual([1234]);
  expect(column(["1.234"]).values).toEqual([1.234]);
  expect(read("kg;n\n1,5;1.234").rows).toEqual([{ kg: 1.5, n: 1234 }]);
});

test("an encoding that is not Unicode is named", () => {
  const bytes = Buffer.from("a\n\x80\xe8", "latin1");
  expect(read(bytes)).toEqual({ rows: [{ a: "€è" }], warnings: expect.stringContaining("read as windows-1252") });
  expect(read(bytes, { encoding: "windows-1250" })).toEqual({ rows: [{ a: "€č" }], warnings: "" });
  const stray = Buffer.concat([Buffer.from("a\nÆøå"), Buffer.from([0xff])]);
  expect(read(stray)).toEqual({ rows: [{ a: "Æøå\ufffd" }], warnings: expect.stringContaining("a.csv:2") });
});

test("every column is kept, whatever its header", () => {
  const [row] = read('a,a,a_2,,__proto__,"two\nlines"\n1,2,3,4,5,6').rows;
  expect(Object.keys(row)).toEqual(["a", "a_3", "a_2", "column4", "__proto__", "two\nlines"]);
  expect(Object.values(row)).toEqual([1, 2, 3, 4, 5, 6]);
  expect(read("Title\ncountry,2024,2025\nPeru,1,2")).toEqual({
    rows: [{ country: "Peru", 2024: 1, 2025: 2 }],
    warnings: "",
  });
  expect(read("1,2\n3,4").warnings).toContain('with { header: "false" }');
  expect(read("1,2", { header: false }).rows).toEqual([{ column1: 1, column2: 2 }]);
  expect(read("x,y\nu,v\n1,2", { header: 2 }).rows).toEqual([{ u: 1, v: 2 }]);
});

test("one column is not split, and tab-separated text may have loose quotes", () => {
  expect(read("mm\n1,5\n2,25\n3").rows).toEqual([{ mm: 1.5 }, { mm: 2.25 }, { mm: 3 }]);
  expect(read("note\ntea; milk\nbread").rows).toEqual([{ note: "tea; milk" }, { note: "bread" }]);
  expect(read('says\tn\n"Hi" to all\t1', {}, "\t").rows).toEqual([{ says: '"Hi" to all', n: 1 }]);
});

test("a fault is named with its line", () => {
  for (const [data, options, message] of [
    ["a,b\n1,2,3\n4,5,6", {}, "a.csv:2: this row has 3 cells, and the header has 2"],
    ['Title\r\n\r\na,b\r\n"x\r\ny",2\r\n3\r\n4,5', {}, "a.csv:6: this row has 1 cell"],
    ["name\nAnn,3\nBob,4", {}, "a.csv:2"],
    ['a,b\n1,2\n"open,3\n4,5', {}, "a.csv:3: a quote is not closed"],
    ["a,b\n1,2\n\nx,3", { columns: { a: "number" } }, 'a.csv:4: column "a" has "x"'],
    ["a\n1", { columns: { b: "number" } }, 'has no column "b". It has: "a"'],
    ["a\n1", { columns: { a: "int" } }, '"int" is no column type'],
    ["a\n1", { delimiter: ";" }, '"delimiter" is no option'],
    ["a\n1", { header: 9 }, "has no line 9"],
    [Buffer.from("a"), { encoding: "klingon" }, 'encoding "klingon"'],
    [Buffer.from("PK\x03\x04"), {}, "is a workbook"],
  ]) {
    expect(() => read(data, options)).toThrow(message);
  }
});

test("any text comes back as it was written", () => {
  const cell = fc.string({ unit: fc.constantFrom(...'ab,;|\t" \né=') }).map((text) => `w${text}w`);
  const rows = fc.array(fc.record({ p: cell, q: cell, r: cell }, { noNullPrototype: true }), { minLength: 1 });
  fc.assert(
    fc.property(rows, fc.constantFrom(",", ";", "\t", "|"), (written, delimiter) => {
      expect(read(Papa.unparse(written, { delimiter })).rows).toEqual(written);
    }),
    { numRuns: 500 },
  );
});

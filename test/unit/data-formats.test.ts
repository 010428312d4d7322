// Workbooks and Parquet files are held to what openpyxl and pyarrow read back. See fixtures/data-files/make.py.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "@playwright/test";
import fc from "fast-check";
import { strToU8, unzipSync, zipSync } from "fflate";
import { MergedType } from "../../src/data/columns/merged-type.ts";
import { patternOf } from "../../src/data/json-pattern.ts";
import { toRows } from "../../src/data/make-rows.ts";
import { moduleSource, readData } from "../../src/data/read-data.ts";
import { ROOT } from "../support/environment.ts";

const fixture = (name) => readFileSync(join(ROOT, "test/fixtures/data-files", name));

const TAGS = {
  $date: (text) => new Date(text),
  $bigint: BigInt,
  $number: Number,
  $bytes: (list) => new Uint8Array(list),
};
const VALUES = JSON.parse(fixture("values.json").toString(), (key, value) => {
  if (value?.$decimal) return key === "exact" ? value.$decimal : Number(value.$decimal);
  const tag = Object.keys(TAGS).find((name) => value?.[name] !== undefined);
  return tag ? TAGS[tag](value[tag]) : value;
});

async function read(data, options = {}, format = undefined) {
  const warnings = [];
  const context = { label: "file", isImport: true, options, warn: (text) => warnings.push(text) };
  const contents = await readData(typeof data === "string" ? Buffer.from(data) : data, format, context, async () => {});
  const rows = contents.batches && toRows(contents);
  return { contents, rows, type: contents.rowType ?? contents.type, warnings: warnings.join("\n") };
}

/** A workbook with other XML for its first sheet's rows. */
function withRows(xml, prefix = "") {
  const sheet = `<worksheet><sheetData>${xml}</sheetData></worksheet>`.replace(/<\/?/g, `$&${prefix}`);
  return zipSync({ ...unzipSync(fixture("staff.xlsx")), "xl/worksheets/sheet1.xml": strToU8(sheet) });
}
const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;

test("a workbook gives the values that openpyxl reads, in both epochs", async () => {
  for (const [key, rows] of Object.entries(VALUES).filter(([key]) => key.includes(".xlsx"))) {
    const [name, sheet] = key.split(" ");
    expect((await read(fixture(name), { sheet })).rows, key).toStrictEqual(rows);
  }
  expect(await read(fixture("staff.xlsx"), { sheet: "Staff" })).toMatchObject({
    type: "{ name: string; code: string; pay: number | null; on: boolean; since: Date; seen: Date; starts: string; worked: string; mixed: string | number }",
    warnings: expect.stringMatching(
      /^file: passed over row 1 \("Staff of 2026"\), and took row 3 for the header[^\n]*$/,
    ),
  });
  expect(await read(fixture("staff.xlsx"))).toMatchObject({ rows: VALUES["staff.xlsx Towns"], warnings: "" });
  expect(await read(fixture("formulas.xlsx"), { header: 3 })).toMatchObject({
    rows: VALUES["formulas.xlsx Sums"],
    warnings: "",
  });
});

test("a workbook takes the options of a CSV file", async () => {
  const options = { sheet: "Staff", header: 3, footer: 1, skip: "5", columns: { code: "number", pay: "string" } };
  expect((await read(fixture("staff.xlsx"), options)).rows).toMatchObject([{ code: 42, pay: "1200.5" }]);
  await expect(read(fixture("staff.xlsx"), { sheet: "Staff", columns: { mixed: "number" } })).rejects.toThrow(
    'file:5: column "mixed" has "two"',
  );
});

test("merged cells, and formulas with no values, are told of", async () => {
  expect((await read(fixture("staff.xlsx"), { sheet: "Merged" })).warnings).toMatch(/A2:A3.*merged: "fill"/);
  const filled = await read(fixture("staff.xlsx"), { sheet: "Merged", merged: "fill" });
  expect([filled.rows.map(({ region }) => region), filled.warnings]).toEqual([["North", "North", "South"], ""]);
  const grouped = await read(fixture("staff.xlsx"), { sheet: "Grouped" });
  expect(grouped.rows).toEqual([{ who: "Ada", art: 1, maths: 2, sum: null }]);
  expect(grouped.warnings).toMatch(/took row 2 for the header[^]*D3, were saved with no values/);
});

test("an empty first sheet names the others", async () => {
  expect((await read(withRows(""))).warnings).toContain('It also has: "Staff", "Merged", "Grouped"');
});

test("a sheet may have prefixes, no addresses, errors, and a cell far beside its header", async () => {
  const rows = Array.from({ length: 5000 }, (_, n) => `<row><c><v>${n}</v></c>${text("a_x000D_b")}</row>`);
  const last = `<row><c t="e"><v>#DIV/0!</v></c>${text("&#128512;")}<c r="D5002" t="b"><v>1</v></c></row>`;
  const sheet = await read(withRows(`<row>${text("n")}${text("s")}</row>${rows.join("")}${last}`, "x:"));
  expect(sheet.type).toBe("{ n: number | null; s: string; column4: boolean | null }");
  expect(sheet.rows.slice(-2)).toEqual([
    { n: 4999, s: "a\rb", column4: null },
    { n: null, s: "😀", column4: true },
  ]);
});

test("a Parquet file gives the values that pyarrow reads, with each codec", async () => {
  for (const codec of ["snappy", "gzip", "zstd", "brotli", "lz4"]) {
    const { rows, type, warnings } = await read(fixture(`${codec}.parquet`));
    expect(rows, codec).toStrictEqual(VALUES.parquet);
    expect(warnings).toBe("");
    expect(type.slice(2, -2)).toBe(
      [
        "id: number; big: bigint | null; unsigned: bigint; small: number; wide: number | null; real: number | null",
        "single: number; text: string | null; kind: string; on: boolean | null; price: number | null; roomy: number",
        "exact: string | null; day: Date | null; at: Date | null; zoned: Date; clock: string | null",
        "raw: Uint8Array<ArrayBuffer> | null; tags: (string | null)[] | null; grid: number[][]",
        "place: { town: string; at: number[] | null; since: Date | null } | null; items: { n: bigint; cost: number }[]",
        'counts: Record<string, number> | null; nothing: null; "a.b c": number',
      ].join("; "),
    );
  }
  expect(await read(fixture("empty.parquet"))).toMatchObject({ rows: [], type: "{ id: number; tags: string[] }" });
});

test("a Parquet file's pages and row groups may end anywhere", async () => {
  const rows = Array.from({ length: 20_000 }, (_, n) => ({
    n: n % 100,
    tags: n % 7 ? [`t${n % 3}`] : null,
    at: { x: n % 5 },
  }));
  expect(JSON.stringify((await read(fixture("pages.parquet"))).rows) === JSON.stringify(rows)).toBe(true);
});

test("times that a Date cannot hold are told of, and can be kept", async () => {
  const cut = await read(fixture("fine.parquet"));
  expect(cut.rows.map(({ at }) => at.toISOString())).toEqual(["2026-01-31T01:02:03.456Z", "1969-12-31T23:59:59.999Z"]);
  expect(cut.warnings).toContain('with { "column:at": "date" }');
  expect(await read(fixture("fine.parquet"), { columns: { at: "string", day: "date" } })).toMatchObject({
    rows: [
      { at: "2026-01-31T01:02:03.456789Z", day: new Date("2026-01-31") },
      { at: "1969-12-31T23:59:59.999999Z", day: new Date("2026-02-01") },
    ],
    warnings: "",
  });
});

const HITS = '{"id":1,"by":{"name":"a"},"tags":[]}\n\n{"id":"x","by":null,"tags":[1,"b"],"day":"2026-01-31"}\n';

test("JSON Lines keep their rows, and get a type that all have", async () => {
  const rows = HITS.split("\n").flatMap((line) => (line ? [JSON.parse(line)] : []));
  const type = "{ id: string | number; by: { name: string } | null; tags: (string | number)[]; day?: string }";
  for (const data of [HITS, `\ufeff${HITS.replaceAll("\n", "\r\n")}`, Buffer.from(`\ufeff${HITS}`, "utf16le")]) {
    const hits = await read(data);
    expect([hits.rows, hits.type, hits.warnings]).toStrictEqual([rows, type, ""]);
  }
  expect(await read("[1]\n2\nnull", {}, "jsonl")).toMatchObject({
    rows: [[1], 2, null],
    type: "number | number[] | null",
  });
  const dated = await read(HITS, { columns: { day: "date" } });
  expect(dated.rows.map(({ day }) => day)).toEqual([null, new Date("2026-01-31")]);
  expect(dated.type).toContain("; day: Date | null }");

  const long = '{"id":1}\n{"id": 1234567890123456789}';
  expect((await read(long)).warnings).toMatch(/^file:2: 1234567890123456789 .*"column:id": "string"/);
  expect(await read(long, { columns: { id: "string" } })).toMatchObject({
    rows: [{ id: "1" }, { id: "1234567890123456789" }],
    warnings: "",
  });
  const broken = `${'{"n":1}\n'.repeat(40_000)}{"n":NaN}\n{"n":2}`;
  await expect(read(broken)).rejects.toThrow(/^file:40001: this line is not JSON .*skip: "40001"/);
  expect((await read(broken, { skip: 40_001 })).rows.slice(-2)).toEqual([{ n: 1 }, { n: 2 }]);
});

test("a line that is not parsed for its type is valid JSON, and has that type", () => {
  const key = fc.constantFrom("a", "b", "$.(", 'q"', "__proto__");
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(0, -1.5, 1e21, "", 'é"\n\u0001', true, null),
      fc.array(tie("value"), { maxLength: 2 }),
      fc.dictionary(key, tie("value"), { maxKeys: 2 }),
    ),
  }));
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom("", ...',:" {}[]0-.e\\\t', "null", ", ", '"a":1'));
  let matched = 0;
  const property = fc.property(fc.array(value, { minLength: 1 }), fc.array(edit), (values, edits) => {
    const lines = values.map((each) => JSON.stringify(each));
    const type = new MergedType();
    for (const line of lines) type.add(JSON.parse(line));
    const [pattern, before] = [patternOf(type.shape()), type.spell()];
    const edited = lines.flatMap((line) =>
      edits.map(([place, cut, text]) => [...line].toSpliced(place % (line.length + 1), cut, text).join("")),
    );
    for (const line of edited.filter((each) => pattern?.test(each))) {
      matched++;
      type.add(JSON.parse(line));
    }
    expect(type.spell()).toBe(before);
  });
  fc.assert(property, { numRuns: 1000, seed: 1 });
  expect(matched).toBeGreaterThan(1000);
});

test("a late line of a long file still counts for its type, and for its encoding", async () => {
  const start = '{"n": 1, "tags": ["a", "b"]}\n'.repeat(40_000);
  const late = await read(`${start}{"n": null, "tags": [1]}\n{"tags": [], "id": 1234567890123456789}`);
  expect([late.rows.length, late.type]).toEqual([
    40_002,
    "{ n?: number | null; tags: (string | number)[]; id?: number }",
  ]);
  expect(late.warnings).toContain("file:40002: 1234567890123456789");
  const windows = await read(Buffer.from(`Title\nn,who\n${"1,Ada\n".repeat(50_000)}2,Zoë`, "latin1"));
  expect(windows.rows.at(-1)).toEqual({ n: 2, who: "Zoë" });
  expect(windows.warnings).toMatch(/^file is not Unicode.*\nfile: passed over line 1.*$/);
});

test("an archive is read as the file inside, also if several were joined", async () => {
  expect((await read(gzipSync("n\n1\n"))).rows).toEqual([{ n: 1 }]);
  expect((await read(Buffer.concat([gzipSync("n\n1\n"), gzipSync("2\n")]))).rows).toEqual([{ n: 1 }, { n: 2 }]);
  expect((await read(gzipSync(HITS))).rows).toHaveLength(2);
  expect((await read(gzipSync("héllo"), {}, "text")).contents).toBe("héllo");
  expect((await read(gzipSync('{"a":[{"b":1},{}]}'), {}, "json")).type).toBe("{ a: { b?: number }[] }");
});

test("a bundle holds the same values", async () => {
  const given = { columns: { day: "date" } };
  for (const { contents, rows } of [await read(fixture("zstd.parquet")), await read(HITS), await read(HITS, given)]) {
    expect(new Function(moduleSource(contents).replace("export default", "return"))()).toStrictEqual(rows);
  }
});

test("a file that cannot be read gets an error that says why", async () => {
  const packed = gzipSync(`n\n${"12345\n".repeat(50)}`, { level: 0 });
  const altered = Buffer.from(packed).fill("7", 30, 31);
  const vast = gzipSync(Buffer.alloc(600_000), { level: 0 });
  vast.writeUInt32LE(600_000_000, vast.length - 4);
  const book = Buffer.from(zipSync(unzipSync(withRows(" ".repeat(900_000))), { level: 0 }));
  book.writeUInt16LE(8, book.lastIndexOf("xl/worksheets/sheet1.xml") - 36);
  book.writeUInt32LE(900_000_000, book.lastIndexOf("xl/worksheets/sheet1.xml") - 22);
  const compound = Buffer.concat([Buffer.from("d0cf11e0a1b11ae1", "hex"), Buffer.alloc(1000)]);
  for (const [data, format, message, options] of [
    [
      fixture("staff.xlsx"),
      "xlsx",
      'no sheet "staf". It has: "Towns", "Staff", "Merged", "Grouped"',
      { sheet: "staf" },
    ],
    [fixture("staff.xlsx"), "xlsx", '"separator" is no option for the type "xlsx"', { separator: ";" }],
    [fixture("locked.xlsx"), "xlsx", "has a password. Open it"],
    [compound, "xlsx", "old format, .xls. Open it in a spreadsheet program, and save it as .xlsx"],
    ["a\tb\n1\t2", "xlsx", 'If it is text, add with { type: "csv" }'],
    [zipSync({ "content.xml": strToU8("<a/>") }), "xlsx", "is an archive, but no .xlsx workbook"],
    [fixture("staff.xlsx").subarray(0, 3000), "xlsx", "damaged or cut off"],
    [fixture("staff.xlsx"), "csv", 'Import it with { type: "xlsx" }'],
    [fixture("snappy.parquet").subarray(0, 3000), "parquet", "cannot be read as Parquet"],
    ["version https://git-lfs.github.com/spec/v1\noid sha256:4d\nsize 9\n", "parquet", "is a Git LFS pointer"],
    ["\n<!doctype html><title>Sign in</title>", "xlsx", "is an HTML page"],
    ['[\n  {"a":1}\n]', "jsonl", 'import it with { type: "json" }'],
    [HITS, "json", 'import it with { type: "jsonl" }'],
    [HITS, "csv", 'Import it with { type: "jsonl" }'],
    [packed.subarray(0, 100), "csv", "damaged or cut off"],
    [altered, "csv", "damaged or cut off"],
    [vast, "csv", "unpacks to 600 MB, and the limit for a data file is 500 MB"],
    [book, "xlsx", "unpacks to 900 MB"],
    [fixture("wordy.parquet"), "parquet", "the limit for a data file is 500 MB"],
    [fixture("vast.parquet"), "parquet", "more than 50,000,000 rows"],
  ]) {
    await expect(read(data, options, format), message).rejects.toThrow(message);
  }
});

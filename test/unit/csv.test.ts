import { expect, test } from "@playwright/test";
import fc from "fast-check";
import Papa from "papaparse";
import { toRows } from "../../src/data/make-rows.ts";
import { readNumber } from "../../src/data/columns/numbers.ts";
import { readCsv } from "../../src/data/csv/read-csv.ts";
import { checkOptions } from "../../src/data/check-options.ts";
import { doAtOnce } from "../../src/data/work.ts";

function read(data, options = {}, usualSeparator = ",") {
  const warnings = [];
  const context = { label: "a.csv", isImport: true, options, warn: (text) => warnings.push(text) };
  checkOptions(context, "csv");
  return { rows: toRows(doAtOnce(readCsv(data, usualSeparator, context))), warnings: warnings.join("\n") };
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
  for (const [how, data] of Object.entries(SAVED)) {
    const warnings = how.startsWith("under") ? expect.stringMatching(/^a\.csv: passed over lines? 1[^\n]*$/) : "";
    expect(read(data), how).toEqual({ rows: ROWS, warnings });
  }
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
    warnings:
      'a.csv: passed over line 1 ("Title"), and took line 2 for the header. Add with { header: "2" } if that is right, or name another.',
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

test("a header with blank names is told from a title, and either way the user hears of it", () => {
  const guests = read("name,,\nAda,soup,tea\nBo,fish,milk\n");
  expect(guests.rows[0]).toEqual({ name: "Ada", column2: "soup", column3: "tea" });
  expect(guests.warnings).toContain('names only 1 of 3 columns. Add with { header: "1" }');
  for (const title of ["Guests,,", "guests,,", "Who comes,,"]) {
    const titled = read(`${title}\nname,dish,drink\nAda,soup,tea\n`);
    expect(titled.rows).toEqual([{ name: "Ada", dish: "soup", drink: "tea" }]);
    expect(titled.warnings).toContain("passed over line 1");
  }
  expect(read("Sales,,\nshop,n,\nA,1,late\nB,2,\nC,3,").rows[0]).toEqual({ shop: "A", n: 1, column3: "late" });
  expect(read("Title\na,b\n1,2", { header: 2 }).warnings).toBe("");
});

test("what may be misread draws a warning, whose remedy gives the right rows with none", () => {
  const rows = [
    { t: 1, c: 20 },
    { t: 2, c: 21 },
  ];
  for (const [data, warning, options] of [
    ["t,c\ns,°C\n1,20\n2,21", 'line 2 ("s, °C") may belong to the header', { skip: "2" }],
    ["t,c\nWhen?,How warm?\nq1,q2\n1,20\n2,21", "lines 2-3", { skip: "2,3" }],
    ["t,c\n1,20\n2,21\n,\nSource: us,\nA note,", 'lines 5-6 ("Source: us") may be a footer', { footer: 2 }],
    ["t,c\n1,20\n2,21\nTotal,41", "line 4", { footer: 1 }],
    ["t,c\n1,20\n2,21\n\nwho,age\nAda,36", 'line 5 ("who, age") may start another table', { skip: "5-" }],
    ["t,c\n1,20\n# gap, 2 h\n2,21", "passed over line 3 as comments", { comment: "#" }],
    ["t,c\n1,20\nt,c\n2,21", "the header stands again in line 3", { skip: "3" }],
    ["# at: north, 12 m\nt,c\n1,20\n# gap\n2,21", "passed over line 4 as comments", { comment: "#" }],
    [`${"# a, b, c\n".repeat(300)}t,c\n1,20\n2,21`, "passed over lines 1-300", { header: 301 }],
  ]) {
    const [[name, value]] = Object.entries(options);
    expect(read(data).warnings).toContain(warning);
    expect(read(data).warnings).toContain(`with { ${name}: "${value}" }`);
    expect(read(data, options)).toEqual({ rows, warnings: "" });
  }
  for (const data of [
    "14 Mar 2026,Bakery,12.40,,",
    "Ada,Oslo,Norway,34\nBo,Rome,Italy,40",
    "Ada,1990\nBo,1985",
    "Ada,NA\nBo,13\nCy,14",
    "Ada,K-17\nBo,L-4",
    "Ada,ada@example.org\nBo,bo@example.org",
    "Ada,red\nBo,blue\nCy,red",
    "tea,milk,$3.50\nsoup,rice,$4.00",
  ]) {
    expect(read(data).warnings, data).toContain('looks like data. To settle it, add with { header: "false" }');
  }
  for (const data of [
    "Region,Sales,Sales\n,Q1,Q2\nNorth,1,2",
    "Region,Sales,Sales\n,2019,2020\nNorth,1,2\nSouth,3,4",
    "Person,Do you cycle?,Why?\n,Response,Open text\nA,Yes,Fun\nB,No,Rain\nC,No,Hills",
  ]) {
    expect(read(data).warnings, data).toMatch(/line 2 .* may belong to the header/);
  }
  const picks = 'who,picks\nA,4\nB,"2,3"';
  expect(read(picks).warnings).toContain('in column "picks", 2,3 was read as 2.3, but could be a list');
  expect(read(picks, { decimal: "," })).toMatchObject({ rows: [{ picks: 4 }, { picks: 2.3 }], warnings: "" });
});

test("sound files draw no warning, and lose no row", () => {
  for (const [data, names] of [
    ["state,2018\nOhio,12\nIowa,7", "state,2018"],
    ["state,2018\nOhio,1812\nIowa,1950", "state,2018"],
    ["shop,1990,1991\nA,1990,2\nB,1995,3", "shop,1990,1991"],
    ["who,says\n,hello\nBo,bye", "who,says"],
    ["2018,2019\n1,2\n3,4", "2018,2019"],
    ["id,2026-01-31\na,1\nb,2", "id,2026-01-31"],
    ["#,name\n1,Ada\n2,Bo", "#,name"],
    ["# x,y\n1,2\n3,4", "# x,y"],
    ["#id,name\na1,Ada\nb2,Bo", "#id,name"],
    ["colour,name\n#fff,white\n#000,black", "colour,name"],
    ["town,people\nOslo,7\nRome,", "town,people"],
    ['"","mpg"\n"Fiat",32\n"Audi",21', "column1,mpg"],
    ['"mpg","kind"\n"Fiat",32,"a"\n"Audi",21,"b"', "column1,mpg,kind"],
    ['"mpg" "kind"\n"1" 32 "a b"\n"2" 21 "c"', "column1,mpg,kind"],
  ]) {
    const { rows, warnings } = read(data);
    expect([Object.keys(rows[0]).sort(), rows.length, warnings], data).toEqual([names.split(",").sort(), 2, ""]);
  }
  expect(read("a\tb\ngene1\t1\t2\ngene2\t3\t4")).toEqual({
    rows: [
      { column1: "gene1", a: 1, b: 2 },
      { column1: "gene2", a: 3, b: 4 },
    ],
    warnings: expect.stringContaining("as R writes it"),
  });
});

test("the error for a row that does not fit names ways in, and those work", () => {
  const towns = "town,people\nOslo,7\nRome\nBern,1\nSource: the census\n";
  expect(() => read(towns)).toThrow(/^a\.csv:3: .*ragged: "fill".*ragged: "skip"/);
  expect(() => read(towns, { skip: 3 })).toThrow(/^a\.csv:5: .*footer: "1"/);
  const filled = read(towns, { ragged: "fill", footer: 1 });
  expect([filled.rows.map(({ people }) => people), filled.warnings]).toEqual([[7, null, 1], ""]);
  expect(read(towns, { ragged: "skip" })).toMatchObject({
    rows: [{ town: "Oslo" }, { town: "Bern" }],
    warnings: expect.stringContaining("passed over lines 3, 5"),
  });
  expect(() => read("a,b\n1,2\n3,4,5\n6,7", { ragged: "fill" })).toThrow("a.csv:3");
  expect(read('a,b\n1,2\n"Note" on a,\nmore', { skip: "3-" }).rows).toEqual([{ a: 1, b: 2 }]);
  expect(() => read(towns, { skip: "two" })).toThrow("skip must be the numbers of lines");
});

test("money and percentages are numbers when asked for", () => {
  const asked = (cells, separator) => column(cells, { columns: { x: "number" } }, separator).values;
  const amounts = ["£1,183.23", "-$3", "$-4", "($5.50)", "$ (6)", "USD 7", "8 kr", "R$9", "$.99", "Rs. 10", "n/a"];
  expect(asked(amounts)).toEqual([1183.23, -3, -4, -5.5, -6, 7, 8, 9, 0.99, 10, null]);
  expect(asked(["$1,200", "$3,400"])).toEqual([1200, 3400]);
  expect(asked(["1.183,23\u00a0€", "-0,5 €", "12,5 %"], ";")).toEqual([1183.23, -0.5, 0.125]);
  expect(asked(["3.75-", "1,200.50"])).toEqual([-3.75, 1200.5]);
  expect(asked(["12%", "0.07%", "-100%"])).toEqual([0.12, 0.0007, -1]);
  for (const cell of ["ABC123", "$3k", "5 kg", "$1-$2", "--$3"]) {
    expect(() => asked([cell]), cell).toThrow("cannot be read");
  }
});

test("a page or a pointer in place of the data is named", () => {
  const page = '<!DOCTYPE html>\n<html lang="en">\n<meta content="a, b">\n"x" y, z\n</html>';
  expect(read(page).warnings).toMatch(/^a\.csv is an HTML page[^\n]*$/);
  expect(read("version https://git-lfs.github.com/spec/v1\noid sha256:4d\nsize 9\n").warnings).toContain("Git LFS");
  expect(read("404: Not Found").warnings).toContain("a server's error message");
});

test("a long file is read in pieces, whose ends fall anywhere", () => {
  const written = Array.from({ length: 30_000 }, (_, n) => ({
    id: n < 29_999 ? `${n}.50` : "last",
    late: n < 20_000 ? null : n / 8,
    note: n % 3 ? `é😀\n${"x".repeat(n % 7)},"${n}"` : `5" disk`,
    day: new Date(Date.UTC(2026, n < 29_000 ? n % 12 : 0, n < 29_000 ? 1 + (n % 11) : 31)),
  }));
  const lines = written.map(({ id, late, note, day }, n) =>
    [
      id,
      late,
      n % 3 ? `"${note.replaceAll('"', '""')}"` : note,
      `${day.getUTCMonth() + 1}/${day.getUTCDate()}/2026`,
    ].join(),
  );
  const text = `id,late,note,day\n${lines.join("\n")}\n`.replaceAll("\n", "\r\n");
  for (const data of [text, Buffer.from(text), utf16(text)]) {
    expect(JSON.stringify(read(data)) === JSON.stringify({ rows: written, warnings: "" })).toBe(true);
  }
  expect(() => read(`${text}1,2`)).toThrow("a.csv:50002: this row has 2 cells");
  const vast = `x${"\n".repeat(400_000)}y`;
  expect(read(`a,b\n"${vast}",1\nz,2`).rows.map(({ a }) => a.length)).toEqual([vast.length, 1]);
});

// Boils the types of Vega-Lite and Plotly down to the tables that src/checker/charts/ reads. As declaration files, they
// would take the kernel's compiler seconds.
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { cp, mkdir, writeFile } from "node:fs/promises";
import { resolve } from "node:path";
import ts from "typescript";

const LIBRARIES = {
  vegaLite: { name: "Vega-Lite", from: "vega-lite", type: "library.TopLevelSpec" },
  plotly: {
    name: "Plotly",
    from: "plotly.js-dist-min",
    type: "{ data: library.Data[]; layout?: Partial<library.Layout>; config?: Partial<library.Config>; frames?: unknown }",
  },
};

/** Plotly spells out thousands of names for subplots. */
const MAX_WORDS = 1000;

const { TypeFlags: Flags } = ts;

/** Returns the folders of the packages that it takes from. */
export async function buildChartTypes() {
  for (const [id, library] of Object.entries(LIBRARIES)) {
    const { version } = JSON.parse(readFileSync(`node_modules/${library.from}/package.json`, "utf8"));
    const key = createHash("sha256").update(readFileSync(import.meta.filename) + version + ts.version);
    const kept = `.cache/build/charts/${id}-${key.digest("hex").slice(0, 12)}`;
    if (!existsSync(`${kept}/chart-${id}-docs.json`)) {
      const { docs, ...tables } = tabulate(...typeOf(library));
      await mkdir(kept, { recursive: true });
      await writeFile(`${kept}/chart-${id}.json`, JSON.stringify({ name: library.name, version, ...tables }));
      await writeFile(`${kept}/chart-${id}-docs.json`, JSON.stringify(docs));
    }
    await cp(kept, "dist/web", { recursive: true });
  }
  return [...Object.values(LIBRARIES).map(({ from }) => from), "vega-typings"].map((name) => `node_modules/${name}`);
}

function typeOf({ from, type }) {
  const path = resolve("chart.ts").replaceAll("\\", "/");
  const text = `import type * as library from "${from}"; type Chart = ${type};`;
  const options = { strict: true, types: [], lib: ["lib.es2022.d.ts"], module: ts.ModuleKind.Preserve };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => (name === path ? text : readFile(name));
  const program = ts.createProgram([path], options, host);
  const checker = program.getTypeChecker();
  const chart = checker.getTypeAtLocation(program.getSourceFile(path).statements[1].name);
  if (chart.flags & Flags.Any) throw new Error(`${from} no longer has the type ${type}`);
  return [checker, chart];
}

/** The format is that of `ChartTypes`, in src/checker/charts/chart-types.ts. */
function tabulate(checker, root) {
  const [choices, objects, docs] = [new Map(), new Map(), new Map([["", 0]])];
  const idIn = (table, key) => table.get(key) ?? table.set(key, table.size).get(key);

  function describeChoice(type) {
    const choice = {};
    const add = (key, value) => (choice[key] ??= new Set()).add(value);
    for (const part of type.isUnion() ? type.types : [type]) {
      const { flags } = part.isIntersection()
        ? (part.types.find((each) => !(each.flags & Flags.Object)) ?? part)
        : part;
      if (flags & (Flags.Null | Flags.Undefined | Flags.Never)) continue;
      if (part.isStringLiteral()) add("words", part.value);
      else if (flags & Flags.StringLike) add("kinds", "string");
      else if (flags & Flags.NumberLike) add("kinds", "number");
      else if (flags & Flags.BooleanLike) add("kinds", "boolean");
      else if (checker.isArrayLikeType(part) && part.getNumberIndexType()) {
        add("items", idIn(choices, part.getNumberIndexType()));
      }
      // A date or a typed array comes to what an array or a string beside it allows.
      else if (/\/lib\.es/.test(part.symbol?.valueDeclaration?.getSourceFile().fileName)) continue;
      else if (part.getProperties().length + checker.getIndexInfosOfType(part).length > 0) {
        add("objects", idIn(objects, part));
      } else if (part.getCallSignatures().length === 0) return { kinds: ["any"] };
    }
    if (choice.words?.size > MAX_WORDS) {
      delete choice.words;
      add("kinds", "string");
    }
    const entries = Object.entries(choice).map(([key, values]) => [key, [...values]]);
    return entries.length > 0 ? Object.fromEntries(entries) : { kinds: ["any"] };
  }

  function describeObject(type) {
    const members = type.getProperties().map((symbol) => {
      const documentation = ts.displayPartsToString(symbol.getDocumentationComment(checker));
      return [symbol.name, [idIn(choices, checker.getTypeOfSymbol(symbol)), idIn(docs, documentation)]];
    });
    // Such as `xaxis${number}`. A plain index signature has no prefix.
    const prefixes = checker
      .getIndexInfosOfType(type)
      .map(({ keyType, type }) => [keyType.texts?.[0] ?? "", idIn(choices, type)]);
    const required = type.getProperties().filter(({ flags }) => !(flags & ts.SymbolFlags.Optional));
    return { members: Object.fromEntries(members), prefixes, required: required.map(({ name }) => name) };
  }

  idIn(choices, root);
  const tables = { choices: [], objects: [] };
  while (tables.choices.length < choices.size || tables.objects.length < objects.size) {
    for (const type of [...choices.keys()].slice(tables.choices.length)) tables.choices.push(describeChoice(type));
    for (const type of [...objects.keys()].slice(tables.objects.length)) tables.objects.push(describeObject(type));
  }
  return { ...withoutRepeats(tables), docs: [...docs.keys()] };
}

/** Generic types give many entries that are the same. Merging some can make others so, hence the rounds. */
function withoutRepeats({ choices, objects }) {
  const merge = (table) => {
    const ids = new Map();
    const texts = table.map((entry) => JSON.stringify(entry));
    for (const text of texts) if (!ids.has(text)) ids.set(text, ids.size);
    return [[...ids.keys()].map((text) => JSON.parse(text)), (id) => ids.get(texts[id])];
  };
  const [[fewerChoices, choiceId], [fewerObjects, objectId]] = [merge(choices), merge(objects)];
  if (fewerChoices.length + fewerObjects.length === choices.length + objects.length) return { choices, objects };
  for (const choice of fewerChoices) {
    choice.items &&= [...new Set(choice.items.map(choiceId))];
    choice.objects &&= [...new Set(choice.objects.map(objectId))];
  }
  for (const { members, prefixes } of fewerObjects) {
    for (const member of Object.values(members)) member[0] = choiceId(member[0]);
    for (const prefix of prefixes) prefix[1] = choiceId(prefix[1]);
  }
  return withoutRepeats({ choices: fewerChoices, objects: fewerObjects });
}

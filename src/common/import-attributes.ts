/**
 * One file can be several modules: its text, its bytes, its rows. So attributes that say which are made part of the
 * specifier, as in `./note.md with {type=text}`, and all that keeps modules by specifier or id tells them apart.
 */
export type Attributes = Record<string, string>;

export type DataKind = "text" | "bytes" | "json" | "table";

/** The attributes are encoded, so the tag has no slash that a path function would touch. */
const TAG = / with \{([^{}\s]*)\}$/;

/** A file's own name may have a `#`, as `run#1.csv` does. So in a path, a query must follow a known extension. */
const BEFORE_QUERY = /^(https?:[^?#]*|[^?#]*\.(?:[ct]sv|[cm]?[jt]sx?|jsonl?|ndjson|wasm|xls[xm]?|parquet|gz))[?#].*/is;

const KINDS = new Map<string | undefined, DataKind>([
  ["text", "text"],
  ["bytes", "bytes"],
  ["json", "json"],
  ["csv", "table"],
  ["tsv", "table"],
  ["xlsx", "table"],
  ["parquet", "table"],
  ["jsonl", "table"],
]);

/** The workbooks that cannot be read are here too, so that their error says what to do. */
const DATA_FILE = /\.(?:([ct]sv|jsonl|ndjson|parquet|xls[xmb]?|ods)(?:\.gz)?|(json)\.gz)$/i;

/** The type that a file's name or an attribute stands for. */
const ALIASES = new Map([
  ["ndjson", "jsonl"],
  ...["xls", "xlsm", "xlsb", "ods"].map((name) => [name, "xlsx"] as const),
]);

export function withAttributes(specifier: string, attributes: Attributes): string {
  const tag = new URLSearchParams(Object.entries(attributes).sort()).toString();
  return tag ? `${specifier} with {${tag}}` : specifier;
}

export function withoutAttributes(specifier: string): string {
  return specifier.replace(TAG, "");
}

export function attributesOf(specifier: string): Attributes {
  return Object.fromEntries(new URLSearchParams(TAG.exec(specifier)?.[1]));
}

/** Such as `csv`, where the attributes or the file's name say so. Nothing for `.json`, which is compiled like code. */
export function declaredTypeOf(specifier: string): string | undefined {
  const name = withoutAttributes(specifier).replace(BEFORE_QUERY, "$1");
  const [, ofRows, ofJson] = DATA_FILE.exec(name) ?? [];
  const type = attributesOf(specifier).type ?? (ofRows ?? ofJson)?.toLowerCase();
  if (type === "json" && (name.endsWith(".json") || name.startsWith("data:"))) return undefined;
  return ALIASES.get(type ?? "") ?? type;
}

/** Nothing for a module of code. */
export function dataKindOf(specifier: string): DataKind | undefined {
  return KINDS.get(declaredTypeOf(specifier));
}

/** As it stands after `from`. */
export function spellSpecifier(specifier: string): string {
  const pairs = Object.entries(attributesOf(specifier)).map((pair) => pair.map((text) => JSON.stringify(text)));
  const clause = pairs.length > 0 ? ` with { ${pairs.map((pair) => pair.join(": ")).join(", ")} }` : "";
  return JSON.stringify(withoutAttributes(specifier)) + clause;
}

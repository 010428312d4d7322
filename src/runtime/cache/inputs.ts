import type { CachedCell, CachedModule, ValueSource } from "../../common/contract.ts";
import { readSource } from "../execution/value-sources.ts";
import type { Loader } from "../loading/loader.ts";
import { outline, stateOf, stateOfMembers } from "./code-state.ts";
import { digestValue } from "./digest.ts";
import { Unrepeatable, Unstorable } from "./survey.ts";

export type Environment = Record<string, string | undefined>;

interface Input extends ValueSource {
  value: unknown;
  digest: string;
}

export interface Inputs {
  /** The cell's `inputs`, then its imports and the variables of its modules. */
  values: Input[];
  /** Their objects, numbered alike for equal inputs. */
  objects: Map<object, number>;
  /** A digest of all that the key leaves out. */
  context: string;
  /** Whether an entry with no `context` will do. */
  keySaysAll: boolean;
}

/** Code reaches these through literals, without naming them. */
const UNNAMED = [
  "Object",
  "Function",
  "Array",
  "String",
  "Number",
  "Boolean",
  "BigInt",
  "RegExp",
  "Promise",
  "Map",
  "Set",
  "Date",
  "Error",
  "Math",
  "JSON",
];

/** Reads all that a cell depends on. After its run, `before` gives the objects that its variables held at the start. */
export async function readInputs(
  cell: CachedCell,
  loader: Loader,
  firstEnv: Environment,
  before?: Inputs,
): Promise<Inputs> {
  const { host } = loader;
  const values: Input[] = [];
  const objects = new Map<object, number>();
  /** Which objects two inputs have in common, since `a === b` can tell. */
  const common: number[] = [];
  async function add(source: ValueSource, value: unknown, data: unknown): Promise<void> {
    const ids = new Map<object, number>();
    const digesting = digestValue(data, source.name, ids);
    const digest = await (before ? digesting.catch(() => "") : digesting);
    for (const [object, id] of ids) {
      const position = objects.get(object);
      if (position === undefined) objects.set(object, objects.size);
      else common.push(values.length, id, position);
    }
    values.push({ ...source, value, digest });
  }

  for (const [index, source] of [...cell.inputs, ...cell.imports.filter(({ kind }) => kind === "exports")].entries()) {
    const isKept = before && !["environment", "global", "exports"].includes(source.kind);
    const value = isKept ? before.values[index]?.value : readSource(source, host.env);
    await add(source, value, dataOf(source, value));
  }
  let keySaysAll = true;
  for (const module of cell.modules) {
    for (const [name, data, isSeenOutside] of variablesOf(module, loader)) {
      await add({ name: `${name} in ${module.label}`, kind: "exports" }, undefined, data);
      keySaysAll &&= isSeenOutside;
    }
  }

  const packages = Object.entries(cell.packages);
  const addon = packages.find(([folder]) =>
    host.addons?.().some((path) => path.replaceAll("\\", "/").startsWith(`${folder}/`)),
  );
  if (addon) throw new Unrepeatable(`${addon[1]} has native code, whose reads cannot be seen`);
  // A package may read any environment variable, so with one in use, all that have changed count.
  const names = packages.length > 0 ? Object.keys({ ...firstEnv, ...host.env }).sort() : [];
  const env = names.filter((name) => host.env[name] !== firstEnv[name]).map((name) => [name, host.env[name]]);
  const outlines = cell.imports.map((source) => {
    if (source.kind === "exports") return [];
    const lines = outline(readSource(source), source.name, source.kind === "package" ? 5 : 2);
    // Node fills in its own modules as they are used.
    return source.kind === "package" ? lines : [];
  });
  for (const name of cell.globals.filter((name) => name !== "process")) outline(Reflect.get(globalThis, name), name, 2);
  const builtins = UNNAMED.map((name) => outline(Reflect.get(globalThis, name), name, 2));
  const { locale, timeZone } = new Intl.DateTimeFormat().resolvedOptions();
  const context = await digestValue(
    [
      values.slice(cell.inputs.length).map(({ name, digest }) => [name, digest]),
      [common, packages.map(([, version]) => version).sort(), env, outlines, builtins],
      [cell.folders, host.cwd(), locale, timeZone],
    ],
    "",
  );
  return { values, objects, context, keySaysAll: keySaysAll && env.length === 0 };
}

function dataOf({ name, kind }: ValueSource, value: unknown): unknown {
  if (kind === "properties") return typeof value === "function" ? stateOf(value, name) : { ...(value as object) };
  if (kind !== "exports") return value;
  const isPlain = Object(value) === value && Object.getPrototypeOf(value) === Object.prototype;
  // A namespace. What a module exports is compared as its variables too.
  if (isPlain && Object.values(value as object).some((member) => typeof member === "function")) {
    return stateOfMembers(value as object, name);
  }
  if (typeof value === "function") return stateOf(value, name);
  const isModule = Object(value) === value && Reflect.get(value as object, Symbol.toStringTag) === "Module";
  if (!isModule) return value;
  const members = Object.entries(value as object).map(([key, member]) => [key, dataOf({ name: key, kind }, member)]);
  return Object.fromEntries(members);
}

/** With whether the module's text and exports tell each value. */
function variablesOf({ instance, label, scriptName }: CachedModule, loader: Loader): [string, unknown, boolean][] {
  const loaded = loader.instanceOf(instance);
  if (!loaded?.variables) return [];
  if (loaded.scriptName !== scriptName) throw new Unrepeatable(`${label} was edited. Import it again`);
  const { read, written, imported } = loaded.variables;
  const exported = Object.values(loaded.namespace);
  return read().flatMap(([name, value]): [string, unknown, boolean][] => {
    if (written.includes(name)) return [[name, stateOf(value as object, name), true]];
    // Code from elsewhere is compared where it comes from.
    if (imported.includes(name)) return isData(value) ? [[name, value, false]] : [];
    if (typeof value === "function") {
      throw new Unstorable(`${name} in ${label} is a function that was made at run time`);
    }
    return [[name, value, exported.includes(value)]];
  });
}

function isData(value: unknown): boolean {
  return Array.isArray(value) || ArrayBuffer.isView(value) || typeof value === "string";
}

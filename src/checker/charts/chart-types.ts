import type { Platform } from "../../common/platform.ts";

/** The functions of the API whose argument is a chart. */
export type ChartKind = "vegaLite" | "plotly";

/** What may stand at some place in a chart. Numbers are positions in the tables of `ChartTypes`. */
export interface Choice {
  kinds?: ("any" | "string" | "number" | "boolean")[];
  words?: string[];
  /** The choices for the items of an array. */
  items?: number[];
  objects?: number[];
}

export interface ObjectShape {
  members: Record<string, [choice: number, documentation: number]>;
  /** For members such as `xaxis2`. An empty prefix allows any name. */
  prefixes: [prefix: string, choice: number][];
  required: string[];
}

/** A library's own types, as scripts/build/chart-types.js tabulates them. The first choice is the whole chart. */
export interface ChartTypes {
  name: string;
  version: string;
  choices: Choice[];
  objects: ObjectShape[];
}

/** A place in a chart: all that any of the library's types allows there. */
export class Expected {
  readonly types: ChartTypes;
  readonly kinds: NonNullable<Choice["kinds"]>;
  readonly words: string[];
  readonly objects: ObjectShape[];
  readonly #items: number[];

  constructor(types: ChartTypes, ids = [0]) {
    const choices = [...new Set(ids)].map((id) => types.choices[id] ?? {});
    const all = <T>(pick: (choice: Choice) => T[] | undefined): T[] => [
      ...new Set(choices.flatMap((each) => pick(each) ?? [])),
    ];
    this.types = types;
    this.kinds = all(({ kinds }) => kinds);
    this.words = all(({ words }) => words);
    this.objects = all(({ objects }) => objects).flatMap((id) => types.objects[id] ?? []);
    this.#items = all(({ items }) => items);
  }

  get item(): Expected | undefined {
    return this.#items.length > 0 ? new Expected(this.types, this.#items) : undefined;
  }

  /** The shapes that go with an object's `type`, which is how both libraries tell them apart. */
  shapesFor(type: string | undefined): ObjectShape[] {
    const fitting = this.objects.filter((shape) => type && this.member("type", [shape])?.words.includes(type));
    return fitting.length > 0
      ? this.objects.filter((shape) => fitting.includes(shape) || !shape.members.type)
      : this.objects;
  }

  member(name: string, shapes: ObjectShape[]): Expected | undefined {
    const ids = shapes.flatMap(({ members, prefixes }) =>
      Object.hasOwn(members, name)
        ? (members[name]?.[0] ?? [])
        : prefixes.flatMap(([prefix, id]) => (name.startsWith(prefix) ? id : [])),
    );
    return ids.length > 0 ? new Expected(this.types, ids) : undefined;
  }

  /** As a type, in a few words. */
  describe(maxWords = 6): string {
    const words = this.words.slice(0, maxWords).map((word) => JSON.stringify(word));
    const parts = [...words, ...(this.words.length > maxWords ? ["…"] : []), ...this.kinds];
    return [
      ...parts,
      ...(this.#items.length > 0 ? ["array"] : []),
      ...(this.objects.length > 0 ? ["object"] : []),
    ].join(" | ");
  }
}

export function memberNames(shapes: ObjectShape[]): string[] {
  return [...new Set(shapes.flatMap(({ members }) => Object.keys(members)))];
}

/** Reads each table on first use. Where that fails, as offline, a chart gets no help and is drawn all the same. */
export class ChartLibraries {
  readonly #platform: Platform;
  readonly #read = new Map<string, Promise<unknown>>();

  constructor(platform: Platform) {
    this.#platform = platform;
  }

  async expected(kind: ChartKind): Promise<Expected | undefined> {
    const types = await this.#load<ChartTypes>(`chart-${kind}.json`);
    return types && new Expected(types);
  }

  documentation(kind: ChartKind): Promise<string[] | undefined> {
    return this.#load(`chart-${kind}-docs.json`);
  }

  #load<T>(asset: string): Promise<T | undefined> {
    const reading =
      this.#read.get(asset) ??
      this.#platform
        .readAsset(asset)
        .then(JSON.parse)
        .catch(() => void this.#read.delete(asset));
    this.#read.set(asset, reading);
    return reading as Promise<T | undefined>;
  }
}

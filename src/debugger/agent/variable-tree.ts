import type { DebugProtocol } from "@vscode/debugprotocol";
import type { Variable } from "../orders.ts";
import { isObject, type SafeReader, readBuiltIn, ownValue } from "./safe-reader.ts";
import { entriesOf, preview } from "./preview.ts";

export type Named = [name: string, value: unknown];

/** What a node opens into. Only the part that shows is read. */
interface Listing {
  length: number;
  isIndexed: boolean;
  /** For a range, the index of its first item. */
  first?: number;
  read(start: number, end: number): Named[];
}

/** A longer listing opens into ranges, as JupyterLab asks for no pages itself. */
const PAGE = 100;

/** Gives values the numbers by which a front end opens them. */
export class VariableTree {
  readonly #reader: SafeReader;
  readonly #listings = new Map<number, () => Listing>();
  readonly #references = new Map<object, number>();
  #last = 0;

  constructor(reader: SafeReader) {
    this.#reader = reader;
  }

  /** New numbers make a front end read again what it has opened, and the old values can be collected. */
  renew(): void {
    this.#listings.clear();
    this.#references.clear();
  }

  /** It has no `type`, which JupyterLab would show in place of the value. */
  describe([name, value]: Named): Variable {
    const variable = { name, evaluateName: name, value: preview(value, this.#reader), variablesReference: 0 };
    if (!isObject(value) || this.#reader.isProxy(value)) return variable;
    const { length, isIndexed } = this.#listingOf(value);
    if (length === 0) return variable;
    const variablesReference = this.#references.get(value) ?? this.#add(() => this.#listingOf(value));
    this.#references.set(value, variablesReference);
    return { ...variable, variablesReference, ...(isIndexed && { indexedVariables: length }) };
  }

  scope(name: string, read: () => Named[]): DebugProtocol.Scope {
    // A length of 0 keeps `open` from splitting a scope with many names into ranges.
    const variablesReference = this.#add(() => ({ length: 0, isIndexed: false, read }));
    return { name, variablesReference, expensive: false };
  }

  open({ variablesReference, start = 0, count, filter }: DebugProtocol.VariablesArguments): Variable[] {
    const listing = this.#listings.get(variablesReference)?.();
    if (!listing) throw new Error("That value is no longer shown. Ask for the variables again");
    const { length, isIndexed, first = 0, read } = listing;
    if (filter && (filter === "indexed") !== isIndexed) return [];
    if (count || length <= PAGE) {
      const end = Math.min(length, count ? start + count : length);
      return read(first + start, first + end).map((each) => this.describe(each));
    }
    let size = PAGE;
    while (size * PAGE < length) size *= PAGE;
    return Array.from({ length: Math.ceil(length / size) }, (_, index) => {
      const range = { isIndexed, read, first: first + index * size, length: Math.min(size, length - index * size) };
      const name = `[${range.first} … ${range.first + range.length - 1}]`;
      return { name, value: "", variablesReference: this.#add(() => range) };
    });
  }

  #add(listing: () => Listing): number {
    this.#listings.set(++this.#last, listing);
    return this.#last;
  }

  #listingOf(value: object): Listing {
    const items = this.#reader.lengthOf(value);
    if (items !== undefined) {
      const read: Listing["read"] = (start, end) =>
        Array.from({ length: Math.max(0, end - start) }, (_, index) => [
          String(start + index),
          ownValue(value, start + index),
        ]);
      return { length: items, isIndexed: true, read };
    }
    const size = (readBuiltIn(value, "mapSize") ?? readBuiltIn(value, "setSize")) as number | undefined;
    if (size !== undefined) {
      const name = (entry: unknown[], index: number): Named => {
        if (entry.length === 1) return [String(index), entry[0]];
        const [key, held] = entry;
        return isObject(key) ? [String(index), { key, value: held }] : [preview(key, this.#reader), held];
      };
      return {
        length: size,
        isIndexed: true,
        read: (start, end) => entriesOf(value, start, end).map((entry, index) => name(entry, start + index)),
      };
    }
    const keys = this.#reader.keysOf(value);
    return {
      length: keys.length,
      isIndexed: false,
      read: (start, end) => keys.slice(start, end).map((key) => [String(key), ownValue(value, key)]),
    };
  }
}

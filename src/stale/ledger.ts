import { isObjects, type Key, kindOf, nameOf, RESULT } from "./keys.ts";

/** One thing that a cell leaves behind. */
export interface Write {
  key: Key;
  how: "declared" | "assigned" | "changed" | "removed";
  /** What a reader of this reads too: the names that a function uses, or the objects that an object holds. */
  reaches: Key[];
  /** Present where nothing else in the cell has a say, as for `const k = 2`, a function, a type or an import. */
  basis?: { text: string; reads: Key[] } | undefined;
}

export interface Entry extends Write {
  /** Absent for a change from outside, such as an edit to a file. */
  cell: string | undefined;
  time: number;
  /** Two entries of a key with one version are as good as each other. What has yet to be worked out has NaN. */
  version: number;
  /** For objects, when they were made. */
  madeAt?: number | undefined;
}

/** The entries of each key, oldest first. The history has one by the clock, and the document one by position. */
export type Ledger<E extends Entry = Entry> = Map<Key, E[]>;

/** What a cell takes from others. */
export interface Reader {
  reads: Key[];
  /** What it only needs to be declared: the names in functions that it does not call, and those that it overwrites. */
  mentions: Key[];
  /** What it declares before it calls any earlier code, so that such code reads these, and what they reach. */
  own: Map<Key, Key[]>;
}

export type Lookup<E extends Entry = Entry> = (key: Key) => E | undefined;

export function enter<E extends Entry>(ledger: Ledger<E>, entry: E): void {
  const entries = ledger.get(entry.key);
  if (entries) entries.push(entry);
  else ledger.set(entry.key, [entry]);
}

/** Of several writes to one key, only the last counts. */
export function lastOfEach<W extends Write>(writes: W[]): W[] {
  return [...new Map(writes.map((write) => [write.key, write])).values()];
}

/** The last entry before a time, be it a removal. */
export function lastEntry<E extends Entry>(ledger: Ledger<E>, key: Key, time = Infinity): E | undefined {
  const entries = ledger.get(key);
  if (entries) for (let at = entries.length - 1; at >= 0; at--) if ((entries[at] as E).time < time) return entries[at];
  return undefined;
}

/** How things stood just before a time. */
export function before<E extends Entry>(ledger: Ledger<E>, time = Infinity): Lookup<E> {
  return (key) => {
    const entry = lastEntry(ledger, key, time);
    return entry?.how === "removed" ? undefined : entry;
  };
}

/** All that a cell reads, however indirectly, each with the key that the cell itself named. The nearest comes first. */
export function inputsOf(
  { reads, own }: Pick<Reader, "reads"> & Partial<Reader>,
  lookup: Lookup,
  deadEnds?: ReadonlySet<Key>,
): Map<Key, Key> {
  const inputs = new Map<Key, Key>();
  let entered: Set<Key> | undefined;
  const add = (key: Key, named: Key): void => {
    if (inputs.has(key) || entered?.has(key)) return;
    const instead = own?.get(key);
    if (!instead) return void inputs.set(key, named);
    (entered ??= new Set()).add(key);
    for (const other of instead) add(other, named);
  };
  for (const key of reads) add(key, key);
  for (const [key, named] of inputs) {
    if (deadEnds?.has(key)) continue;
    const entry = lookup(key);
    if (entry) for (const other of entry.reaches) add(other, named);
    else if (key === "value _") add(RESULT, named);
    else if (kindOf(key) === "value") add(`global ${nameOf(key)}`, named);
  }
  return inputs;
}

/** The objects that a name stands for, unless it has a primitive or something of a package's. */
export function objectsOf(name: string, lookup: Lookup): Key | undefined {
  const declared = lookup(`value ${name}`) ?? (name === "_" ? lookup(RESULT) : undefined);
  const holder = declared?.reaches.includes(`variable ${name}`) ? lookup(`variable ${name}`) : declared;
  return holder?.reaches.find(isObjects);
}

/** Objects that an entry holds, whose cell has since made new ones: `first = rows[0]` once `rows` is made again. */
export function discardedIn({ reaches, time }: Entry, lookup: Lookup): Key | undefined {
  return reaches.find((key) => isObjects(key) && (lookup(key)?.madeAt ?? 0) > time);
}

/** An object with more keys is taken to be a dictionary. */
const MAX_KEYS = 2000;
const MAX_DEPTH = 40;

const SIMPLE = { string: 1, number: 2, bigint: 4, boolean: 8, Date: 16, "Uint8Array<ArrayBuffer>": 32, any: 64 };

/** What JSON may have at some place without widening a type. */
export interface Shape {
  simple: ("string" | "number" | "boolean" | "null")[];
  /** If it may be an array. */
  items?: Shape;
  /** If it may be an object. */
  members?: { key: string; isOptional: boolean; shape: Shape }[];
}

/** The type that all the values have that it was shown. Objects merge, with `?` for a key that only some have. */
export class MergedType {
  /** How many values it was shown. */
  #count = 0;
  #simple = 0;
  #hasNull = false;
  #items: MergedType | undefined;
  #objects = 0;
  readonly #members = new Map<string, MergedType>();
  /** Those past the most keys. */
  #others: MergedType | undefined;

  add(value: unknown, depth = 0): void {
    this.#count++;
    if (typeof value === "string") this.#simple |= SIMPLE.string;
    else if (typeof value === "number") this.#simple |= SIMPLE.number;
    else if (typeof value === "boolean") this.#simple |= SIMPLE.boolean;
    else if (typeof value === "bigint") this.#simple |= SIMPLE.bigint;
    else if (value === null || value === undefined) this.#hasNull = true;
    else if (depth > MAX_DEPTH) this.#simple |= SIMPLE.any;
    else if (Array.isArray(value)) {
      this.#items ??= new MergedType();
      for (const item of value) this.#items.add(item, depth + 1);
    } else if (value instanceof Date) this.#simple |= SIMPLE.Date;
    else if (value instanceof Uint8Array) this.#simple |= SIMPLE["Uint8Array<ArrayBuffer>"];
    else {
      this.#objects++;
      for (const key in value) this.#memberFor(key).add((value as Record<string, unknown>)[key], depth + 1);
    }
  }

  keys(): string[] {
    return [...this.#members.keys()];
  }

  shape(): Shape {
    const simple = (["string", "number", "boolean"] as const).filter((name) => this.#simple & SIMPLE[name]);
    const members = Array.from(this.#members, ([key, member]) => ({
      key,
      isOptional: member.#count < this.#objects,
      shape: member.shape(),
    }));
    return {
      simple: this.#hasNull ? [...simple, "null"] : simple,
      items: this.#items?.shape(),
      members: this.#objects > 0 ? members : undefined,
    };
  }

  /** As TypeScript spells it. `given` has types that stand in for those of some members. */
  spell(given?: Map<string, string>): string {
    const types = Object.entries(SIMPLE).flatMap(([name, bit]) => (this.#simple & bit ? [name] : []));
    if (this.#items) types.push(arrayOf(this.#items.spell()));
    if (this.#objects > 0) types.push(this.#spellObject(given));
    return [...types, ...(this.#hasNull ? ["null"] : [])].join(" | ") || "unknown";
  }

  #memberFor(key: string): MergedType {
    let member = this.#members.get(key);
    if (member) return member;
    if (this.#members.size === MAX_KEYS) return (this.#others ??= new MergedType());
    this.#members.set(key, (member = new MergedType()));
    return member;
  }

  #spellObject(given: Map<string, string> | undefined): string {
    const members = [...this.#members];
    if (this.#others) {
      const types = new Set([...members.map(([key, each]) => given?.get(key) ?? each.spell()), this.#others.spell()]);
      return `Record<string, ${[...types].join(" | ")}>`;
    }
    const spelt = members.map(([key, member]) => {
      const isOptional = member.#count < this.#objects && !given?.has(key);
      return `${spellKey(key)}${isOptional ? "?" : ""}: ${given?.get(key) ?? member.spell()}`;
    });
    return `{ ${spelt.join("; ")} }`;
  }
}

export function spellKey(name: string): string {
  return /^[a-z_$][\w$]*$/i.test(name) ? name : JSON.stringify(name);
}

export function arrayOf(type: string): string {
  return type.includes(" | ") ? `(${type})[]` : `${type}[]`;
}

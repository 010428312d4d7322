/** A value as it is stored. */
export interface Payload {
  value: unknown;
  /** The objects in it whose prototype a structured clone would lose. */
  prototypes: [object, "null" | "Buffer"][];
}

/** What a store needs to know of a value. */
export interface Survey {
  /** Roughly, in bytes. */
  size: number;
  prototypes: Payload["prototypes"];
  buffers: Set<ArrayBuffer>;
  /** Node's small `Buffer`s, which share their memory with whatever else the process has put in one. */
  pooled: Set<unknown>;
  hasBlobs: boolean;
  /** What `Object.freeze` and `Object.defineProperty` have done to some of its objects, which a clone loses. */
  restrictions: Map<object, string>;
}

interface Visit {
  value: object;
  parent?: Visit;
  step: string | number;
}

const TYPED = "Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float16 Float32 Float64 BigInt64 BigUint64";
const ERRORS = "Error EvalError RangeError ReferenceError SyntaxError TypeError URIError";
const OTHERS = "Object Array Map Set Date RegExp ArrayBuffer DataView Boolean Number String BigInt Blob File ImageData";

function prototypeOf(name: string): unknown {
  return (Reflect.get(globalThis, name) as { prototype?: unknown } | undefined)?.prototype;
}

/** Measures a value, and throws for the first part of it that would not come back as it is. */
export function surveyValue(root: unknown, rootName: string): Survey {
  const names = [...TYPED.split(" ").map((kind) => `${kind}Array`), ...`${ERRORS} ${OTHERS}`.split(" ")];
  const cloneable = new Set(names.map(prototypeOf));
  const survey: Survey = {
    size: 0,
    prototypes: [],
    buffers: new Set(),
    pooled: new Set(),
    hasBlobs: false,
    restrictions: new Map(),
  };
  const seen = new Set<object>();
  const pending: Visit[] = [];

  function add(value: unknown, parent: Visit | undefined, step: string | number): void {
    if (typeof value === "function" || typeof value === "symbol") throw refusal(parent, step, `a ${typeof value}`);
    survey.size += typeof value === "string" ? value.length : 8;
    if (typeof value !== "object" || value === null || seen.has(value)) return;
    seen.add(value);
    pending.push({ value, parent, step });
  }

  add(root, undefined, rootName);
  for (const visit of pending) {
    const { value, parent, step } = visit;
    const prototype: unknown = Object.getPrototypeOf(value);
    if (prototype === null) survey.prototypes.push([value, "null"]);
    else if (prototype === prototypeOf("Buffer")) survey.prototypes.push([value, "Buffer"]);
    else if (!cloneable.has(prototype)) {
      throw refusal(parent, step, `an instance of ${value.constructor?.name || "a class"}`);
    }

    const restrict = (how: string): void =>
      void survey.restrictions.set(value, (survey.restrictions.get(value) ?? "") + how);
    if (!Object.isExtensible(value)) restrict("closed");

    if (isPooled(value)) {
      survey.pooled.add(value);
      survey.size += value.byteLength;
    } else if (ArrayBuffer.isView(value)) add(value.buffer, visit, ".buffer");
    else if (value instanceof ArrayBuffer) {
      survey.buffers.add(value);
      survey.size += value.byteLength;
    } else if (value instanceof Blob) {
      survey.hasBlobs = true;
      survey.size += value.size;
    } else if (!(value instanceof String) && prototype !== prototypeOf("ImageData")) forEachPart(visit, add, restrict);
  }
  return survey;
}

function isPooled(value: object): value is Uint8Array {
  return value instanceof Uint8Array && value.buffer.byteLength === Reflect.get(value.constructor ?? {}, "poolSize");
}

function forEachPart(
  visit: Visit,
  add: (value: unknown, parent: Visit, step: string | number) => void,
  restrict: (how: string) => void,
): void {
  const { value } = visit;
  let index = 0;
  if (value instanceof Set) for (const member of value) add(member, visit, `<member ${index++}>`);
  if (value instanceof Map) {
    for (const [key, member] of value) {
      add(key, visit, `<key ${index++}>`);
      add(member, visit, `.get(${spellKey(key)})`);
    }
  }
  if (value instanceof Error) add(value.cause, visit, ".cause");

  const isArray = Array.isArray(value);
  const keepsProperties = isArray || [Object.prototype, null].includes(Object.getPrototypeOf(value));
  for (const key of Reflect.ownKeys(value)) {
    const {
      enumerable,
      writable,
      configurable,
      get,
      value: member,
    } = Object.getOwnPropertyDescriptor(value, key) ?? {};
    const isUsual = isArray && key === "length" ? writable : enumerable && writable && configurable;
    if (keepsProperties && !isUsual) restrict(JSON.stringify([String(key), enumerable, writable, configurable]));
    if (!enumerable) continue;
    const step = isArray && typeof key === "string" ? `[${key}]` : spellProperty(key);
    if (get) throw refusal(visit, step, "a getter");
    if (typeof key === "symbol") throw refusal(visit, step, "a property with a symbol for its key");
    if (!keepsProperties) throw refusal(visit, step, `an extra property of a built-in ${value.constructor.name}`);
    add(member, visit, step);
  }
}

function spellKey(key: unknown): string {
  if (typeof key === "string") return JSON.stringify(key);
  return Object(key) === key ? "…" : String(key);
}

function spellProperty(key: string | symbol): string {
  return typeof key === "symbol" || /\W|^\d/.test(key) ? `[${spellKey(key)}]` : `.${key}`;
}

export class Unstorable extends TypeError {}

/** A cell does something that a hit could not do again, or could not tell from what it did before. */
export class Unrepeatable extends Unstorable {}

function refusal(parent: Visit | undefined, step: string | number, kind: string): Unstorable {
  let path = String(step);
  for (let visit = parent; visit; visit = visit.parent) path = visit.step + path;
  return new Unstorable(`${path.replace(/^\./, "")} is ${kind}`);
}

export function restorePrototypes({ value, prototypes }: Payload): unknown {
  for (const [object, name] of prototypes) {
    Object.setPrototypeOf(object, name === "null" ? null : (prototypeOf(name) as object));
  }
  return value;
}

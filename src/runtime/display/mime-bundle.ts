import type { MimeBundle, Shown } from "../../common/outputs.ts";
import { toBase64 } from "../../common/text.ts";

// Taken now, because user code may replace them.
const { parse, stringify } = JSON;

/** Registered symbols, so that a package with its own copy of `tsnb` makes values that this one knows. */
const PRESENT = Symbol.for("tsnb.present");
export const DISPLAY = Symbol.for("Jupyter.display");

/** Gives what to send each time that a value is displayed, or nothing if it shows nothing. */
export type Presenter = () => Shown | Promise<Shown> | undefined;

export function withPresenter<T extends object>(value: T, present: Presenter): T {
  return Object.defineProperty(value, PRESENT, { value: present, configurable: true });
}

export function presenterOf(value: unknown): Presenter | undefined {
  try {
    const found: unknown = Object(value) === value && Object.getOwnPropertyDescriptor(value, PRESENT)?.value;
    return typeof found === "function" ? (found as Presenter) : undefined;
  } catch {
    // A proxy may throw for a name that it does not know, as polars' does, and still have a hook.
    return undefined;
  }
}

/** Tags a bundle as one to show as it is, with what `more` gives each time. */
export function rendered<T extends MimeBundle>(data: T, metadata: Shown["metadata"] = {}, more?: () => MimeBundle): T {
  return withPresenter(data, () => ({ data: { ...toBundle(data), ...more?.() }, metadata }));
}

/** A copy that survives JSON. Typed arrays become arrays, as chart libraries expect. */
export function toJson(value: unknown): unknown {
  const text = stringify(value, (_, member: unknown) => {
    if (typeof member === "bigint") return Number.isSafeInteger(Number(member)) ? Number(member) : String(member);
    if (member instanceof Map) return Object.fromEntries(member);
    return member instanceof Set || ArrayBuffer.isView(member) ? Array.from(member as Iterable<unknown>) : member;
  });
  return parse(text ?? "null");
}

/** Holds a bundle to what the notebook format allows: JSON under JSON types, and text under all others. */
export function toBundle(source: unknown): MimeBundle {
  if (typeof source !== "object" || source === null) throw new TypeError("A MIME bundle must be an object");
  const entries = Object.entries(source).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    entries.map(([type, value]) => {
      if (!/^[\w.+-]+\/[\w.+-]+$/.test(type)) throw new TypeError(`"${type}" is not a MIME type`);
      if (/^application\/(.*\+)?json$/.test(type)) return [type, toJson(value)];
      if (value instanceof Uint8Array) return [type, toBase64(value)];
      if (typeof value !== "string") throw new TypeError(`The value for ${type} must be a string or bytes`);
      return [type, value];
    }),
  );
}

export function describeBundle(bundle: MimeBundle): string {
  return `[${Object.keys(bundle).join(", ")}]`;
}

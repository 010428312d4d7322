import { normalize } from "pathe";
import { encodeText } from "../common/text.ts";
import type { KernelOptions } from "./types.ts";

/** The `files` option, by paths that start at the notebook's folder with a slash. */
export function filesOf({ files = {} }: KernelOptions): Map<string, Uint8Array> {
  return new Map(
    Object.entries(files).map(([name, content]) => {
      const path = normalize(name);
      if (/^(\.\.?(\/|$)|\/|\w:)/.test(path)) {
        throw new TypeError(`"${name}" is not a path within the notebook's folder`);
      }
      if (typeof content !== "string" && !(content instanceof Uint8Array)) {
        throw new TypeError(`${name} must be text or bytes`);
      }
      return [`/${path}`, typeof content === "string" ? encodeText(content) : content];
    }),
  );
}

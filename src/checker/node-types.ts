// Which declarations of Node's cells get: the notebook's own, or those of ours that fit the Node that runs.

/** The major versions that `scripts/build/assets.js` packs, oldest first. */
const PACKED = [20, 22, 24, 26] as const;

/** Cells once had this version's types on every Node, so one that passes with them is never refused. */
export const BASELINE_NODE = PACKED[0];

/** The globals that later versions add. */
// prettier-ignore
export const NEWER_GLOBALS = new Set([
  "AddEventListenerOptions", "BlobPropertyBag", "CloseEvent", "CloseEventInit", "Crypto", "CryptoKey",
  "ErrorEvent", "ErrorEventInit", "EventListener", "EventListenerObject", "FilePropertyBag", "Navigator",
  "Performance", "QuotaExceededError", "QuotaExceededErrorOptions", "ReadableWritablePair", "Storage",
  "SubtleCrypto", "URLPattern", "URLPatternInit", "URLPatternResult",
  "localStorage", "navigator", "sessionStorage",
]);

export function packedVersionFor(major: number): number {
  return PACKED.findLast((packed) => packed <= major) ?? BASELINE_NODE;
}

/** Fits a file of `@types/node`, ours or the notebook's, to cells. */
export function adaptNodeTypes(path: string, text: string): string {
  // Cells are ES modules, so they have no `exports` and no `module`.
  if (/\/@types\/node\/(module|globals)\.d\.ts$/.test(path)) {
    return text.replace(/^[ \t]*(declare )?var (exports|module): .*$/gm, "");
  }
  // `response.json()` gives `any` in a browser. It does here too, so that a notebook checks alike in both.
  if (path.endsWith("/undici-types/fetch.d.ts")) {
    return text.replace("json: () => Promise<unknown>", "json: () => Promise<any>");
  }
  return text;
}

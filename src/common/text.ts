/** Decodes a file as editors save it: UTF-8, or UTF-16 with its byte-order mark. The mark is dropped. */
export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(markedEncoding(bytes)).decode(bytes);
}

export function markedEncoding(bytes: Uint8Array): string {
  const mark = ((bytes[0] ?? 0) << 8) | (bytes[1] ?? 0);
  return { 0xfffe: "utf-16le", 0xfeff: "utf-16be" }[mark] ?? "utf-8";
}

/** For a file that other programs may have saved. */
export function unicodeFormOf(bytes: Uint8Array): string {
  const start = bytes.subarray(0, 4).join();
  if (start === "255,254,0,0" || start === "0,0,254,255") return "utf-32";
  if (markedEncoding(bytes) !== "utf-8") return markedEncoding(bytes);
  // With no mark, UTF-16 shows in the zero half of each separator, digit and line break.
  const sample = bytes.subarray(0, 400);
  const [even, odd] = [0, 1].map((half) => sample.filter((byte, at) => byte === 0 && at % 2 === half).length) as [
    number,
    number,
  ];
  if (Math.abs(odd - even) * 10 <= sample.length) return "utf-8";
  return odd > even ? "utf-16le" : "utf-16be";
}

export function encodeText(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(text);
}

export function toBase64(bytes: Uint8Array): string {
  let binary = "";
  for (let at = 0; at < bytes.length; at += 0x2000) {
    binary += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + 0x2000));
  }
  return btoa(binary);
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

export function formatDuration(ms: number): string {
  const units = [
    ["d", 864e5],
    ["h", 36e5],
    ["min", 6e4],
    ["s", 1e3],
    ["ms", 1],
    ["µs", 1e-3],
    ["ns", 1e-6],
  ] as const;
  const [unit, size] = units.find(([, size]) => ms >= size) ?? units[6];
  return `${Number((ms / size).toPrecision(3))} ${unit}`;
}

export function formatSize(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${["B", "kB", "MB", "GB"][power]}`;
}

/** At most so many characters and an ellipsis. Half of an emoji would keep a server from saving the notebook. */
export function cutText(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most).replace(/[\ud800-\udbff]$/, "")}…` : text;
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ESCAPES[character] ?? character);
}

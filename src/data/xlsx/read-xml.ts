// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- Builds of declarations find it no other way.
/// <reference path="./saxen.d.ts" />
import { Parser } from "saxen";
import { unicodeFormOf } from "../../common/text.ts";
import { decodeAs } from "../decode.ts";
import type { Work } from "../work.ts";

export type XmlAttributes = Record<string, string | undefined>;

/** Names come without their prefixes. Attributes and text come as written, for `unescapeXml`. */
export interface XmlListener {
  open(name: string, attributes: () => XmlAttributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

export function* readXml(bytes: Uint8Array, listener: XmlListener): Work<void> {
  const parser = new Parser();
  const local = (name: string): string => (name.includes(":") ? name.slice(name.indexOf(":") + 1) : name);
  parser.on("openTag", (name, attributes) => listener.open(local(name), attributes));
  parser.on("closeTag", (name) => listener.close?.(local(name)));
  parser.on("text", (text) => listener.text?.(text));
  parser.on("cdata", (text) => listener.text?.(text.replaceAll("&", "&amp;")));
  for (const { text, progress } of decodeAs(unicodeFormOf(bytes), bytes)) {
    parser.write(text);
    if (progress === 1) parser.end();
    yield progress;
  }
}

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** The parser's own would spoil an emoji that is written as `&#128512;`. */
export function unescapeXml(text: string): string {
  if (!text.includes("&") && !text.includes("\r")) return text;
  return text
    .replace(/\r\n?/g, "\n")
    .replace(/&(?:(amp|lt|gt|quot|apos)|#(\d+|x[\da-fA-F]+));/g, (_, name?: string, code?: string) =>
      name ? (ENTITIES[name] as string) : String.fromCodePoint(Number(`0${code}`)),
    );
}

/** Excel writes a character that XML cannot have as `_x000D_`. */
export function unescapeCell(written: string): string {
  const text = unescapeXml(written);
  if (!text.includes("_x")) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

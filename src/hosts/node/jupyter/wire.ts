import { createHmac, timingSafeEqual } from "node:crypto";
import { LIMITS } from "../../../common/limits.ts";
import { formatSize } from "../../../common/text.ts";
import type { Channel, Content, Header, Message } from "../../../protocol/messages.ts";

const DELIMITER = Buffer.from("<IDS|MSG>");
const REMEMBERED_SIGNATURES = 2 ** 16;

export interface Envelope {
  /** The routing frames, which lead a reply back to the sender. */
  identities: Buffer[];
  message: Message;
}

/** Jupyter's wire format: routing frames, a delimiter, a signature, four JSON frames and any buffers. */
export class Wire {
  readonly #key: string;
  readonly #algorithm: string;
  readonly #seen = new Set<string>();

  constructor(key: string, algorithm: string) {
    this.#key = key;
    this.#algorithm = algorithm;
  }

  encode({ identities, message }: Envelope): Uint8Array[] {
    const { header, parent_header, metadata, content, buffers } = message;
    const parts = [header, parent_header, metadata, content].map((part) => Buffer.from(toJson(part)));
    return [...identities, DELIMITER, Buffer.from(this.#sign(parts)), ...parts, ...buffers];
  }

  /** Throws, with the reason, for a message that must not be acted on. */
  decode(channel: Channel, frames: Buffer[]): Envelope {
    const at = frames.findIndex((frame) => frame.equals(DELIMITER));
    const [signature, ...rest] = frames.slice(at + 1);
    if (at < 0 || !signature || rest.length < 4) throw new Error("it lacks some of its frames");
    const parts = rest.slice(0, 4);
    if (this.#key) this.#verify(signature, parts);
    const header = parseObject(parts[0] as Buffer);
    if (!isHeader(header)) throw new Error("its header lacks msg_id or msg_type");
    const identities = frames.slice(0, at);

    const size = frames.reduce((sum, { length }) => sum + length, 0);
    if (size > LIMITS.message) {
      const refusal = `A message of ${formatSize(size)} is past the limit of ${formatSize(LIMITS.message)}`;
      const nothing = { parent_header: {}, metadata: {}, content: {}, buffers: [] };
      return { identities, message: { channel, header, ...nothing, refusal } };
    }
    const [parent_header, metadata, content] = parts.slice(1).map(parseObject) as [Content, Content, Content];
    return { identities, message: { channel, header, parent_header, metadata, content, buffers: rest.slice(4) } };
  }

  #verify(signature: Buffer, parts: Buffer[]): void {
    const expected = this.#sign(parts);
    if (signature.length !== expected.length || !timingSafeEqual(signature, Buffer.from(expected))) {
      throw new Error("its signature is wrong");
    }
    if (this.#seen.has(expected)) throw new Error("it is a replay of an earlier one");
    this.#seen.add(expected);
    if (this.#seen.size > REMEMBERED_SIGNATURES) this.#seen.delete(this.#seen.values().next().value ?? "");
  }

  #sign(parts: Buffer[]): string {
    if (!this.#key) return "";
    return parts.reduce((hmac, part) => hmac.update(part), createHmac(this.#algorithm, this.#key)).digest("hex");
  }
}

/** Python cannot encode half a surrogate pair, so one would stop a notebook from being saved. */
function toJson(value: unknown): string {
  const json = JSON.stringify(value);
  if (!json.includes("\\ud")) return json;
  return json.replace(/\\(?:ud[89a-f]..|.)/g, (escape) => (escape.length > 2 ? "\ufffd" : escape));
}

function parseObject(frame: Buffer): Content {
  const value: unknown = JSON.parse(frame.toString());
  if (typeof value !== "object" || value === null || Array.isArray(value)) throw new Error("a frame is no JSON object");
  return value as Content;
}

function isHeader(header: Content): header is Content & Header {
  return typeof header.msg_id === "string" && typeof header.msg_type === "string";
}

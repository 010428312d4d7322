import { toBase64 } from "../../common/text.ts";

export type MediaKind = "image" | "audio" | "video";

/** What each format's first bytes look like, read as Latin-1. */
const SIGNATURES: Record<MediaKind, Record<string, RegExp>> = {
  image: {
    png: /^\x89PNG/,
    jpeg: /^\xff\xd8\xff/,
    gif: /^GIF8/,
    webp: /^RIFF.{4}WEBP/s,
    avif: /^.{4}ftypavi[fs]/s,
    bmp: /^BM/,
    "svg+xml": /^(\xef\xbb\xbf)?\s*<(\?xml|svg)/,
  },
  audio: {
    wav: /^RIFF.{4}WAVE/s,
    flac: /^fLaC/,
    ogg: /^OggS/,
    webm: /^.E\xdf\xa3/s,
    aac: /^(\xff[\xf0\xf1\xf8\xf9]|ADIF)/,
    mpeg: /^(ID3|\xff[\xe2\xe3\xf2\xf3\xfa\xfb])/,
    mp4: /^.{4}ftyp/s,
  },
  video: { webm: /^.E\xdf\xa3/s, mp4: /^.{4}ftyp/s, ogg: /^OggS/ },
};

export function toBytes(source: ArrayBuffer | ArrayBufferView): Uint8Array {
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  throw new TypeError(`Expected bytes or a Blob, not ${typeof source}. To show a file, read it first`);
}

function sniff(kind: MediaKind, bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 64));
  return Object.entries(SIGNATURES[kind]).find(([, signature]) => signature.test(start))?.[0];
}

export function isImage(bytes: Uint8Array): boolean {
  return sniff("image", bytes) !== undefined;
}

/** The MIME type of some bytes: the one given, else the one that they show, else the one that came with them. */
export function typeOf(kind: MediaKind, bytes: Uint8Array, given?: string, hint?: string): string {
  const type = given ?? sniff(kind, bytes) ?? hint;
  if (!type) {
    const known = Object.keys(SIGNATURES[kind]).join(", ");
    throw new TypeError(`Cannot tell the ${kind} type of these bytes. It is none of ${known}; give { type }`);
  }
  return type.includes("/") ? type : `${kind}/${type}`;
}

export function dataUrl(type: string, bytes: Uint8Array): string {
  return `data:${type};base64,${toBase64(bytes)}`;
}

/** Renders at once from bytes, and later from a blob. */
export function withBytes<T>(
  source: Blob | ArrayBuffer | ArrayBufferView,
  render: (bytes: Uint8Array, hint?: string) => T,
): T | Promise<T> {
  if (!(source instanceof Blob)) return render(toBytes(source));
  return source.arrayBuffer().then((buffer) => render(new Uint8Array(buffer), source.type));
}

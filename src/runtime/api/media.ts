import { decodeText, encodeText, escapeHtml, formatSize, toBase64 } from "../../common/text.ts";
import { rendered } from "../display/mime-bundle.ts";
import { dataUrl, typeOf, withBytes } from "../display/bytes.ts";
import { type Rendered, svg } from "./markup.ts";

export type Bytes = ArrayBuffer | ArrayBufferView;

/** An `OffscreenCanvas` or an `ImageData`. */
export type Canvas = { convertToBlob(): Promise<Blob> } | { width: number; height: number; data: ArrayBufferView };

export interface MediaOptions {
  /** The MIME type, for bytes that do not show it. */
  type?: string;
  /** In pixels. */
  width?: number;
  height?: number;
}

/** A picture: PNG, JPEG, GIF, WebP, AVIF, BMP or SVG. */
export function image(source: Bytes, options?: MediaOptions): Rendered;
export function image(source: Blob | Canvas, options?: MediaOptions): Promise<Rendered>;
export function image(source: Bytes | Blob | Canvas, options: MediaOptions = {}): Rendered | Promise<Rendered> {
  if (isCanvas(source)) return toBlob(source).then((blob) => image(blob, options));
  return withBytes(source, (bytes, hint) => {
    const type = typeOf("image", bytes, options.type, hint);
    const { width, height } = options;
    if (type === "image/svg+xml") return svg(decodeText(bytes));
    const isWellKnown = type === "image/png" || type === "image/jpeg";
    const markup = isWellKnown
      ? {}
      : { "text/html": `<img src="${escapeHtml(dataUrl(type, bytes))}"${sizeOf(options)}>` };
    const metadata = width || height ? { [type]: { width, height } } : {};
    return rendered({ "text/plain": describe(type, bytes), [type]: toBase64(bytes), ...markup }, metadata);
  });
}

/** A film with controls: MP4, WebM or Ogg. */
export function video(source: Bytes, options?: MediaOptions): Rendered;
export function video(source: Blob, options?: MediaOptions): Promise<Rendered>;
export function video(source: Bytes | Blob, options: MediaOptions = {}): Rendered | Promise<Rendered> {
  return withBytes(source, (bytes, hint) => {
    const type = typeOf("video", bytes, options.type, hint);
    const markup = `<video controls style="max-width:100%" src="${escapeHtml(dataUrl(type, bytes))}"${sizeOf(options)}></video>`;
    return rendered({ "text/plain": describe(type, bytes), "text/html": markup });
  });
}

/** A link that saves a file. */
export function download(name: string, content: Bytes | string): Rendered;
export function download(name: string, content: Blob): Promise<Rendered>;
export function download(name: string, content: Bytes | string | Blob): Rendered | Promise<Rendered> {
  return withBytes(typeof content === "string" ? encodeText(content) : content, (bytes) => {
    const label = `Download ${name} (${formatSize(bytes.length)})`;
    const link = `<a download="${escapeHtml(name)}" href="${dataUrl("application/octet-stream", bytes)}">${escapeHtml(label)}</a>`;
    return rendered({ "text/plain": label, "text/html": link });
  });
}

/** @internal */
export function describe(type: string, bytes: Uint8Array): string {
  return `[${type}, ${formatSize(bytes.length)}]`;
}

function sizeOf({ width, height }: MediaOptions): string {
  return (width ? ` width="${Number(width)}"` : "") + (height ? ` height="${Number(height)}"` : "");
}

function isCanvas(source: unknown): source is Canvas {
  return typeof source === "object" && source !== null && ("convertToBlob" in source || "data" in source);
}

function toBlob(source: Canvas): Promise<Blob> {
  if ("convertToBlob" in source) return source.convertToBlob();
  if (!("OffscreenCanvas" in globalThis)) {
    throw new TypeError("Raw pixels need a browser's canvas. On Node, encode them first");
  }
  const { width, height, data } = source;
  const canvas = new OffscreenCanvas(width, height);
  const pixels = new Uint8ClampedArray(data.buffer as ArrayBuffer, data.byteOffset, data.byteLength);
  canvas.getContext("2d")?.putImageData(new ImageData(pixels, width, height), 0, 0);
  return canvas.convertToBlob();
}

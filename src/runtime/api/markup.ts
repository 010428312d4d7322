import { escapeHtml } from "../../common/text.ts";
import { bundleMarkup } from "../../common/merge-outputs.ts";
import { describeBundle, presenterOf, rendered, toBundle, toJson } from "../display/mime-bundle.ts";
import { session } from "../session/api-session.ts";

/** A MIME bundle. It shows when it is a cell's last value, or is given to `display`. */
export interface Rendered {
  readonly "text/plain": string;
  readonly [mimeType: string]: unknown;
}

/** HTML. As a template tag it escapes what is interpolated, except rendered values. Arrays are joined. */
export function html(source: string | TemplateStringsArray, ...values: unknown[]): Rendered {
  const markup = fill(source, values, toMarkup);
  const text = markup.replace(/<[^<>]*>/g, "").trim();
  return rendered({ "text/plain": text.length > 0 && text.length < 1000 ? text : "[HTML]", "text/html": markup });
}

/** Markdown. As a template tag it escapes any HTML in what is interpolated. */
export function md(source: string | TemplateStringsArray, ...values: unknown[]): Rendered {
  const text = fill(source, values, toMarkup);
  return rendered({ "text/plain": text, "text/markdown": text });
}

/** LaTeX, with its `$` signs. As a template tag it keeps backslashes. */
export function latex(source: string | TemplateStringsArray, ...values: unknown[]): Rendered {
  const text = fill(Array.isArray(source) ? (source as unknown as TemplateStringsArray).raw : source, values, String);
  return rendered({ "text/plain": text, "text/latex": text });
}

/** An SVG image. As a template tag it escapes like `html`. */
export function svg(source: string | TemplateStringsArray, ...values: unknown[]): Rendered {
  // A front end shows it as a file of its own, which is blank without the namespace.
  const markup = fill(source, values, toMarkup).replace(/<svg\b[^>]*/, (tag) =>
    /\sxmlns\s*=/.test(tag) ? tag : tag.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"'),
  );
  return rendered({ "text/plain": "[SVG image]", "image/svg+xml": markup });
}

/** A value as a JSON tree. */
export function json(value: unknown): Rendered {
  const data = toJson(value);
  return rendered({ "text/plain": session().inspect(data), "application/json": data });
}

/** A script for the front end to run in the page. */
export function javascript(code: string): Rendered {
  return rendered({ "text/plain": "[JavaScript]", "application/javascript": fill(code, [], String) });
}

/** Any MIME bundle. Values are text, bytes, or JSON for JSON types. */
export function mime(bundle: Record<string, unknown>): Rendered {
  const data = toBundle(bundle);
  return rendered({ "text/plain": describeBundle(data), ...data });
}

function fill(source: string | readonly string[], values: unknown[], convert: (value: unknown) => string): string {
  if (typeof source === "string") return source;
  if (!Array.isArray(source)) throw new TypeError(`Expected a string, not ${typeof source}`);
  return source.reduce((text: string, piece: string, index) => text + convert(values[index - 1]) + piece);
}

function toMarkup(value: unknown): string {
  if (value === null || value === undefined) return "";
  if (Array.isArray(value)) return value.map(toMarkup).join("");
  if (value instanceof Promise) throw new TypeError("A template was given a promise. Await it first");
  if (!presenterOf(value)) return escapeHtml(String(value));

  const bundle = value as Rendered;
  return bundleMarkup(bundle) ?? escapeHtml(bundle["text/plain"] ?? "");
}

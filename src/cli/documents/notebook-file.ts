import type { Output } from "../../client/types.ts";
import { WIDGET_VIEW } from "../../common/widget-protocol.ts";
import { takeOptions } from "../../hosts/embed/block-options.ts";
import { messageOf, UserError } from "../../common/errors.ts";
import { randomId } from "../../common/id.ts";
import { DISPLAY_NAME, KERNEL_NAME } from "../../common/version.ts";
import { RECORD_KEY } from "../../common/version-record.ts";
import type { Document, Part } from "./document.ts";

export class OtherLanguage extends UserError {}

type Json = Record<string, unknown>;

export function readNotebook(path: string, text: string): Document {
  let file: Json;
  try {
    file = Object(JSON.parse(text));
  } catch (error) {
    throw new UserError(
      `${path} is no notebook: ${text.trim() ? `it is not JSON (${messageOf(error)})` : "it is empty"}`,
    );
  }
  const { cells, ...notebook } = file;
  if (typeof file.nbformat === "number" && file.nbformat !== 4) {
    throw new UserError(
      `${path} has notebook format ${file.nbformat}, and tsnb reads 4. Jupyter converts it when you save it`,
    );
  }
  if (!Array.isArray(cells)) throw new UserError(`${path} is no notebook: it has no list of cells`);
  const { kernelspec, language_info: info } = Object(file.metadata) as Json;
  const language = String(
    Object(kernelspec).language ?? Object(info).name ?? /python|julia/.exec(Object(kernelspec).name) ?? "ts",
  );
  if (!/^(?:ts|typescript)$/i.test(language)) {
    throw new OtherLanguage(`${path} is a notebook for ${language}, not TypeScript`);
  }
  const versions: unknown = Object(file.metadata)[RECORD_KEY];
  return {
    path,
    notebook,
    versions,
    parts: cells.map((cell, index) => toPart(Object(cell), `${path}:cell ${index + 1}`)),
  };
}

function toPart(cell: Json, name: string): Part {
  const pieces = [cell.source].flat();
  if (typeof cell.cell_type !== "string" || pieces.some((piece) => typeof piece !== "string")) {
    throw new UserError(`${name} is damaged: it has no type or no source`);
  }
  const text = pieces.join("");
  const tags: unknown[] = [Object(cell.metadata).tags].flat();
  // nbconvert's manual spells them with an underscore.
  const removes = (part: string): boolean =>
    tags.some((tag) => new RegExp(`^remove[-_](?:${part}|cell)$`).test(String(tag)));
  const removed = { input: removes("input"), output: removes("output") };
  if (cell.cell_type !== "code") return { kind: "prose", text, cell, removed };
  const { options } = takeOptions(text);
  const mayFail = tags.includes("raises-exception") ? "allowed" : "none";
  return {
    kind: "code",
    text,
    cell,
    removed,
    session: "",
    isHidden: options.has("hidden"),
    isSkipped: options.has("skip") || tags.includes("skip-execution"),
    failure: options.has("expect-error") ? "required" : mayFail,
    locate: (line, column) => ({ line, place: `${name}:${line}:${column}` }),
  };
}

/** The text of a document's `.ipynb` file, with the outputs of this run and no others. */
export function writeNotebook({ notebook = {}, versions, parts }: Document): string {
  // Saved widget state is dropped, since it belongs to outputs that this run has replaced.
  const metadata = { ...Object(notebook.metadata), widgets: undefined, [RECORD_KEY]: versions };
  metadata.kernelspec ??= { name: KERNEL_NAME, display_name: DISPLAY_NAME, language: "typescript" };
  metadata.language_info ??= { name: "typescript", file_extension: ".ts" };
  const minor = Number(notebook.nbformat_minor ?? 5);
  const cells = parts.map((part) => {
    const own = {
      cell_type: part.kind === "code" ? "code" : "markdown",
      ...(minor >= 5 && { id: randomId() }),
      metadata: {},
    };
    const source = part.text.split(/(?<=\n)/).filter(Boolean);
    if (part.kind === "prose") return { ...own, source, ...part.cell };
    const tags = [
      ...(part.isSkipped || part.isOnlyChecked ? ["skip-execution"] : []),
      ...(part.failure === "none" ? [] : ["raises-exception"]),
    ];
    return {
      ...own,
      ...(tags.length > 0 && { metadata: { tags } }),
      ...part.cell,
      source,
      execution_count: part.run?.count ?? null,
      outputs: part.run?.list.outputs.map(withoutWidget) ?? [],
    };
  });
  return `${JSON.stringify({ cells, ...notebook, metadata, nbformat: 4, nbformat_minor: minor }, undefined, 1)}\n`;
}

/** A widget has no kernel to talk to, so its other forms are to show. */
function withoutWidget(output: Output): Output {
  return "data" in output ? { ...output, data: { ...output.data, [WIDGET_VIEW]: undefined } } : output;
}

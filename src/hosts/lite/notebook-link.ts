/** A notebook in an address's fragment. docs/formats.md gives the format. */
import { UserError } from "../../common/errors.ts";
import { decodeText, fromBase64, toBase64 } from "../../common/text.ts";
import { isRecord, RECORD_KEY } from "../../common/version-record.ts";

type Json = Record<string, unknown>;

export interface Linked {
  /** Where it was among the site's files. */
  path: string;
  notebook: Json;
}

/** Browsers take more, but mail and chat programs cut long addresses short. */
const MAX_LINK_CHARACTERS = 32_000;
/** A short link could otherwise unpack into more than a page can hold. */
const MAX_BYTES = 2_000_000;
const WIDGET = "application/vnd.jupyter.widget-view+json";

/** The link, with the outputs if there is room for them. */
export async function writeLink(
  base: string,
  { path, notebook }: Linked,
): Promise<{ link: string; lacksOutputs: boolean }> {
  let excess = "";
  for (const lacksOutputs of [false, true]) {
    const bytes = new TextEncoder().encode(JSON.stringify({ path, notebook: harmless(notebook, !lacksOutputs) }));
    excess = `it has ${count(bytes.length)} bytes, and a link holds ${count(MAX_BYTES)}`;
    if (bytes.length > MAX_BYTES) continue;
    const packed = await new Response(
      new Blob([bytes]).stream().pipeThrough(new CompressionStream("deflate")),
    ).arrayBuffer();
    const text = toBase64(new Uint8Array(packed)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
    const link = `${base}#notebook=1.${text}`;
    if (link.length <= MAX_LINK_CHARACTERS) return { link, lacksOutputs };
    excess = `the link would have ${count(link.length)} characters, and the most is ${count(MAX_LINK_CHARACTERS)}`;
  }
  throw new UserError(
    `This notebook is too large for a link. Even without its outputs, ${excess}. Download it, and send the file.`,
  );
}

/** The notebook in a fragment. Anyone may have written that. */
export async function readLink(fragment: string): Promise<Linked> {
  const [, format, text = ""] = /^#notebook=(\d+)\.(.*)$/s.exec(fragment) ?? [];
  if (format && format !== "1") throw new UserError("This link was made by a newer tsnb than this site has.");
  try {
    const { path, notebook } = JSON.parse(await unpack(fromBase64(text.replaceAll("-", "+").replaceAll("_", "/"))));
    return { path: harmlessPath(String(path ?? "")), notebook: harmless(notebook, true) };
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError("This link is damaged. It may have been cut short on its way here.");
  }
}

function unpack(packed: Uint8Array): Promise<string> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform: (chunk, stream) => ((size += chunk.length) > MAX_BYTES ? stream.terminate() : stream.enqueue(chunk)),
  });
  const stream = new Blob([packed as BlobPart]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream.pipeThrough(limit)).arrayBuffer().then((bytes) => {
    if (size > MAX_BYTES) {
      throw new UserError(`The notebook in this link is too large: it has over ${count(MAX_BYTES)} bytes.`);
    }
    return decodeText(new Uint8Array(bytes));
  });
}

function harmlessPath(path: string): string {
  const parts = path.split("/").map((part) =>
    part
      .replace(/[\p{C}\\:%?#]|^\.+/gu, "")
      .slice(0, 100)
      .trim(),
  );
  const name = parts.pop()?.replace(/\.ipynb$/i, "") || "Shared";
  return [...parts.filter(Boolean), `${name}.ipynb`].join("/");
}

/**
 * Only what is known to be inert. Metadata can mark an output as trusted, hide a cell's code from its reader, or hold a
 * widget's script, which would run as the notebook opens.
 */
function harmless({ cells, metadata }: Json, withOutputs: boolean): Json {
  const { kernelspec, language_info: language, [RECORD_KEY]: record } = Object(metadata) as Json;
  const kept = Object.entries({ kernelspec, language_info: language, [RECORD_KEY]: record });
  return {
    // With no ids, so that none can be there twice. JupyterLab makes new ones.
    cells: (cells as Json[]).map((cell) => harmlessCell(cell, withOutputs)),
    metadata: Object.fromEntries(kept.filter(([, value]) => isRecord(value))),
    nbformat: 4,
    nbformat_minor: 4,
  };
}

function harmlessCell(cell: Json, withOutputs: boolean): Json {
  const { cell_type: type, source, attachments, outputs, execution_count: number } = cell;
  const lines = [source].flat();
  if (!["code", "markdown", "raw"].includes(type as string) || lines.some((line) => typeof line !== "string")) {
    throw new TypeError("A cell has no type or no source");
  }
  const tags = [Object(cell.metadata).tags].flat().filter((tag) => typeof tag === "string");
  const common = { cell_type: type, metadata: tags.length > 0 ? { tags } : {}, source: lines.join("") };
  if (type !== "code") return { ...common, ...(isRecord(attachments) && { attachments }) };
  const shown = withOutputs && Array.isArray(outputs) ? outputs.filter(isRecord) : [];
  return {
    ...common,
    execution_count: withOutputs && typeof number === "number" ? number : null,
    outputs: shown.map((output) =>
      isRecord(output.data)
        ? { ...output, data: Object.fromEntries(Object.entries(output.data).filter(([mime]) => mime !== WIDGET)) }
        : output,
    ),
  };
}

function count(number: number): string {
  return number.toLocaleString("en");
}

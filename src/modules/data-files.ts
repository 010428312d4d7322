import type { DataContents } from "../common/contract.ts";
import type { CsvOptions } from "../data/csv-options.ts";
import { messageOf, UserError } from "../common/errors.ts";
import { attributesOf, dataKindOf, declaredTypeOf } from "../common/import-attributes.ts";
import { decodeText } from "../common/text.ts";
import type * as Reader from "../data/read-table.ts";
import { isSame } from "./watched.ts";

export interface DataFile {
  bytes: Uint8Array;
  contents: DataContents;
  warnings: string[];
  /** For a table, what its attributes come to. */
  options?: CsvOptions;
}

/** Reads files that are imported as data. The editor, the checker and the runtime share one reading of each. */
export class DataFiles {
  /** By address, since those cannot be read again at once. */
  readonly downloads = new Map<string, Uint8Array>();
  readonly #labelOf: (id: string) => string;
  readonly #read = new Map<string, DataFile>();
  #reader: typeof Reader | undefined;

  constructor(labelOf: (id: string) => string) {
    this.#labelOf = labelOf;
  }

  /** Gives nothing if `read` can be called now. */
  getReady(id: string): Promise<void> | undefined {
    if (this.#reader || dataKindOf(id) !== "table") return undefined;
    return import("../data/read-table.ts").then((reader) => void (this.#reader = reader));
  }

  read(id: string, bytes: Uint8Array): DataFile {
    const known = this.#read.get(id);
    if (known && isSame(known.bytes, bytes)) return known;
    const file = dataKindOf(id) === "table" ? this.#readTable(id, bytes) : this.#readWhole(id, bytes);
    this.#read.set(id, file);
    return file;
  }

  #readWhole(id: string, bytes: Uint8Array): DataFile {
    const label = this.#labelOf(id);
    const { type, encoding, ...others } = attributesOf(id);
    const [unknown] = Object.keys(others);
    if (unknown) throw new UserError(`${label}: "${unknown}" is no attribute for the type "${type}"`, "ImportError");
    if (type === "bytes") return { bytes, contents: bytes, warnings: [] };
    try {
      const text = encoding ? new TextDecoder(encoding).decode(bytes, { stream: true }) : decodeText(bytes);
      const remedy = 'Name its encoding, as in with { type: "text", encoding: "windows-1252" }.';
      const warnings =
        !encoding && text.includes("\ufffd") ? [`${label} is not valid UTF-8, which it was read as. ${remedy}`] : [];
      return { bytes, contents: text, warnings };
    } catch {
      throw new UserError(`${label}: cannot read the encoding "${encoding}"`, "ImportError");
    }
  }

  #readTable(id: string, bytes: Uint8Array): DataFile {
    const { fromAttributes, readTable } = this.#reader as typeof Reader;
    const source = {
      label: this.#labelOf(id),
      isImport: true,
      usualSeparator: declaredTypeOf(id) === "tsv" ? "\t" : ",",
    };
    try {
      const options = fromAttributes(attributesOf(id), source);
      const { warnings, ...table } = readTable(bytes, options, source);
      return { bytes, contents: table, warnings, options };
    } catch (error) {
      throw new UserError(messageOf(error), "ImportError");
    }
  }
}

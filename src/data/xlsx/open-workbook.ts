/** A workbook is a zip archive of XML files, which name each other. */
import { unzipSync } from "fflate";
import { dirname, basename, join } from "pathe";
import { DataError, type ReadContext, spellNames, spellOption } from "../read-context.ts";
import { signatureOf } from "../signatures.ts";
import { checkSize } from "../size-limits.ts";
import { doAtOnce } from "../work.ts";
import { readXml, unescapeCell, unescapeXml, type XmlAttributes } from "./read-xml.ts";

/** The files that one sheet needs, unpacked. */
export interface SheetParts {
  cells: Uint8Array;
  strings: Uint8Array | undefined;
  styles: Uint8Array | undefined;
  /** Whether days are counted from 1904, as old Macs did, and not from 1900. */
  is1904: boolean;
  /** The names of the other sheets. */
  others: string[];
}

interface Relation {
  id: string | undefined;
  /** As in `worksheet`. */
  kind: string;
  path: string;
}

const SAVE_AS = "Open it in a spreadsheet program, and save it as .xlsx";

export function openWorkbook(bytes: Uint8Array, context: ReadContext): SheetParts {
  const { label, options } = context;
  refuseOtherFormats(bytes, context);
  let unpacked = 0;
  const unpack = (...paths: (string | undefined)[]): (Uint8Array | undefined)[] => {
    // Names in the archive ignore case, and some writers on Windows use backslashes.
    const keyOf = (path: string | undefined): string | undefined => path?.replaceAll("\\", "/").toLowerCase();
    const isWanted = ({ name }: { name: string }): boolean => paths.map(keyOf).includes(keyOf(name));
    const count = (file: { name: string; originalSize: number }): boolean => {
      if (isWanted(file)) checkSize(label, (unpacked += file.originalSize), "unpacks to");
      return false;
    };
    unzipSync(bytes, { filter: count });
    const files = Object.entries(unzipSync(bytes, { filter: isWanted }));
    return paths.map((path) => files.find(([name]) => keyOf(name) === keyOf(path))?.[1]);
  };
  const relationsOf = (path: string): Relation[] =>
    elementsOf(unpack(join(dirname(path), "_rels", `${basename(path)}.rels`))[0], "Relationship").map(
      ({ Id, Type = "", Target = "" }) => ({
        id: Id,
        kind: basename(Type),
        path: Target.startsWith("/") ? unescapeXml(Target.slice(1)) : join(dirname(path), unescapeXml(Target)),
      }),
    );

  const main = relationsOf("").find(({ kind }) => kind === "officeDocument")?.path ?? "xl/workbook.xml";
  const [book] = main.endsWith(".xml") ? unpack(main) : [];
  const relations = relationsOf(main);
  const sheets = elementsOf(book, "sheet").flatMap((sheet) => {
    const id = Object.entries(sheet).find(([name]) => name.endsWith(":id"))?.[1];
    const path = relations.find((each) => each.id === id && each.kind === "worksheet")?.path;
    return path ? [{ name: unescapeCell(sheet.name ?? ""), path, isHidden: /hidden/i.test(sheet.state ?? "") }] : [];
  });
  if (sheets.length === 0) throw new DataError(`${label} is an archive, but no .xlsx workbook. ${SAVE_AS}`);
  const sheet =
    options.sheet === undefined
      ? (sheets.find(({ isHidden }) => !isHidden) ?? sheets[0])
      : sheets.find(({ name }) => name === options.sheet);
  if (!sheet) {
    throw new DataError(
      `${label} has no sheet "${options.sheet}". It has: ${spellNames(sheets.map(({ name }) => name))}`,
    );
  }
  const pathOf = (wanted: string): string | undefined => relations.find(({ kind }) => kind === wanted)?.path;
  const [cells, strings, styles] = unpack(sheet.path, pathOf("sharedStrings"), pathOf("styles"));
  if (!cells) throw new Error(`the sheet "${sheet.name}" is missing`);
  const is1904 = elementsOf(book, "workbookPr").some(({ date1904 }) => date1904 === "1" || date1904 === "true");
  return { cells, strings, styles, is1904, others: sheets.filter((each) => each !== sheet).map(({ name }) => name) };
}

function elementsOf(xml: Uint8Array | undefined, wanted: string): XmlAttributes[] {
  const found: XmlAttributes[] = [];
  if (xml) doAtOnce(readXml(xml, { open: (name, attributes) => void (name === wanted && found.push(attributes())) }));
  return found;
}

function refuseOtherFormats(bytes: Uint8Array, context: ReadContext): void {
  const { label } = context;
  const signature = signatureOf(bytes);
  if (signature === "zip") return;
  if (bytes.length === 0) throw new DataError(`${label} is empty`);
  if (signature !== "compound") {
    const type = spellOption(context, "type", signature === "parquet" ? signature : "csv");
    throw new DataError(
      `${label} is no .xlsx workbook. If it is ${signature ? "Parquet" : "text"}, add ${type}. Or: ${SAVE_AS}`,
    );
  }
  throw new DataError(
    hasStream(bytes, "EncryptedPackage")
      ? `${label} has a password. Open it in a spreadsheet program, and save a copy with none`
      : `${label} is in Excel's old format, .xls. ${SAVE_AS}`,
  );
}

/** A compound file lists its streams in entries of 128 bytes, each with a name in UTF-16 first. */
function hasStream(bytes: Uint8Array, name: string): boolean {
  const letters = [...name];
  for (let at = 0; at < bytes.length; at += 128) {
    if (letters.every((letter, index) => bytes[at + index * 2] === letter.charCodeAt(0))) return true;
  }
  return false;
}

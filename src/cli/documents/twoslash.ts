/** Twoslash's marks. `---cut---` needs no reading: it hides code from readers, and not from the compiler. */
import { dirname, extname, join, relative } from "pathe";
import ts from "typescript";

/** A part of a block that `// @filename:` starts. */
export interface BlockFile {
  /** Relative to the folder of the block's last file, which stands where the page does. */
  path: string;
  text: string;
  /** Its offset in the block. */
  start: number;
}

/** What `// @errors: 2322` and `// @noErrors` let through. */
export function allowedErrors(code: string): number[] | "all" | undefined {
  const marks = [...code.matchAll(/^[ \t]*\/\/ ?@(errors|noErrors|noErrorValidation)(?::(.*)|[ \t]*)$/gm)];
  if (marks.some(([, name, value = "true"]) => name !== "errors" && value.trim() === "true")) return "all";
  const codes = marks.flatMap(([, , value = ""]) => value.match(/\d+/g) ?? []).map(Number);
  return codes.length > 0 ? codes : undefined;
}

/** The files of a block. None for one that is plain TypeScript, with a name or without. */
export function filesOf(code: string): BlockFile[] {
  const marks = [...code.matchAll(/^[ \t]*\/\/ ?@filename:[ \t]*(\S.*)$/gim)];
  if (marks.length === 0) return [];
  const lead = code.slice(0, marks[0]?.index);
  const files = marks.map(({ 0: mark, 1: name = "", index }, at) => {
    const start = index + mark.length + 1;
    return { path: join("/", name.trim()), text: code.slice(start, marks[at + 1]?.index), start };
  });
  if (/^[ \t]*(?!\/\/)\S/m.test(lead)) files.unshift({ path: "/index.ts", text: lead, start: 0 });
  if (files.length === 1 && !/\.(?:json|tsx)$/.test(files[0]?.path ?? "")) return [];
  const folder = dirname(files.at(-1)?.path ?? "/");
  return files.map((file) => ({ ...file, path: relative(folder, file.path) }));
}

/** Whether a file is checked, and not just there for others to import. */
export function isCode({ path }: BlockFile): boolean {
  return /^\.[cm]?tsx?$/.test(extname(path)) && !/\.d\.[cm]?ts$/.test(path);
}

/** What there is to run of a block with files: the last one, at its place in the block. It imports the others. */
export function entryOf(code: string, files: BlockFile[]): string {
  const last = files.at(-1);
  if (!last || isOneScript(files)) return code;
  return isCode(last) ? code.slice(0, last.start).replace(/[^\n]/g, "") + last.text : "";
}

/** Files that import none of each other share their names, as the parts of one script do. */
export function isOneScript(files: BlockFile[]): boolean {
  return files.every((file) => isCode(file) && !ts.preProcessFile(file.text).importedFiles.some(isLocal));
}

function isLocal({ fileName }: ts.FileReference): boolean {
  return fileName.startsWith(".");
}

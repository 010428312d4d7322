import { accessSync, constants, statSync } from "node:fs";
import { open, realpath } from "node:fs/promises";
import { basename, dirname, extname, join } from "node:path";
import { messageOf, UserError } from "../../common/errors.ts";
import { randomId } from "../../common/id.ts";
import { makeFolder } from "../../hosts/node/disk/make-folder.ts";
import { writeAside } from "../../hosts/node/disk/write-aside.ts";
import type { Document } from "./document.ts";
import { writeNotebook } from "./notebook-file.ts";

export function isPageFile(path: string): boolean {
  return /\.html?$/i.test(path);
}

/** Before the run, so that a long one is not lost for want of a place to save it. */
export function checkOutputFile(path: string): void {
  if (!/^\.(?:ipynb|html?)$/i.test(extname(path))) throw new UserError(`--output ${path} must end in .ipynb or .html`);
  try {
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new Error("it is a folder");
    makeFolder(dirname(path));
    accessSync(dirname(path), constants.W_OK);
  } catch (error) {
    throw new UserError(`cannot write ${path}: ${messageOf(error)}`);
  }
}

export async function saveDocument(document: Document, path: string, hidesCode: boolean, dist: URL): Promise<void> {
  const text = isPageFile(path)
    ? await (await import("./html-page.ts")).writeLonePage(document, hidesCode, dist)
    : writeNotebook(document);
  await replaceFile(path, text);
}

/** The file is written aside and moved into place, so it is whole or as it was. */
export async function replaceFile(path: string, text: string): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const draft = join(dirname(target), `.${basename(target)}.${randomId()}`);
  await writeAside(target, draft, async () => {
    const file = await open(draft, "wx", statSync(target, { throwIfNoEntry: false })?.mode);
    await file
      .writeFile(text)
      .then(() => file.sync())
      .finally(() => file.close());
  }).catch((error: unknown) => {
    throw new UserError(`cannot write ${path}: ${messageOf(error)}`);
  });
}

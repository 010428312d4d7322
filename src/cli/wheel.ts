import { createHash } from "node:crypto";
import { readdir, readFile, stat, writeFile } from "node:fs/promises";
import { join, sep } from "node:path";
import { zipSync } from "fflate";
import { EDITOR_EXTENSION, KERNEL_NAME, VERSION } from "../common/version.ts";
import { makeFolder } from "../hosts/node/disk/make-folder.ts";
import { inScratchFolder } from "../hosts/node/disk/scratch-folder.ts";
import { type PackageOptions, writeEditorExtension, writeExtension } from "./static-files.ts";

const STEM = `jupyterlite_tsnb-${VERSION}`;
const EXTENSIONS = `${STEM}.data/data/share/jupyter/labextensions`;
const INFO = `${STEM}.dist-info`;

const METADATA = `Metadata-Version: 2.1
Name: jupyterlite-tsnb
Version: ${VERSION}
Summary: A type-checked TypeScript kernel for JupyterLite
License: MIT
`;
const WHEEL = "Wheel-Version: 1.0\nGenerator: tsnb\nRoot-Is-Purelib: true\nTag: py3-none-any\n";

/** Writes a wheel that holds the kernel's and the editor's extensions and papermill's translator, and returns its path. */
export function writeWheel(folder: string, options: PackageOptions, dist: URL): Promise<string> {
  return inScratchFolder(async (built) => {
    await writeExtension(join(built, KERNEL_NAME), options, dist);
    await writeEditorExtension(join(built, EDITOR_EXTENSION), dist);
    const files: Record<string, Uint8Array> = {};
    for (const name of await readdir(built, { recursive: true })) {
      if ((await stat(join(built, name))).isFile()) {
        files[`${EXTENSIONS}/${name.replaceAll(sep, "/")}`] = await readFile(join(built, name));
      }
    }
    for (const name of ["tsnb_papermill.py", "tsnb_declarations.py"]) {
      files[name] = await readFile(new URL(`../lite/python/${name}`, dist));
    }
    files[`${INFO}/entry_points.txt`] = Buffer.from("[papermill.engine]\ntsnb = tsnb_papermill:NBClientEngine\n");
    files[`${INFO}/LICENSE`] = await readFile(new URL("../LICENSE", dist));
    files[`${INFO}/METADATA`] = Buffer.from(METADATA);
    files[`${INFO}/WHEEL`] = Buffer.from(WHEEL);
    const digest = (bytes: Uint8Array): string => createHash("sha256").update(bytes).digest("base64url");
    const record = Object.entries(files).map(([path, bytes]) => `${path},sha256=${digest(bytes)},${bytes.length}\n`);
    files[`${INFO}/RECORD`] = Buffer.from(`${record.join("")}${INFO}/RECORD,,\n`);

    const path = join(folder, `${STEM}-py3-none-any.whl`);
    makeFolder(folder);
    await writeFile(path, zipSync(files));
    return path;
  });
}

import { existsSync } from "node:fs";
import { readdir, readFile, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { EDITOR_EXTENSION } from "../common/version.ts";
import { makeFolder } from "../hosts/node/disk/make-folder.ts";
import { writeEditorExtension } from "./static-files.ts";

/** JupyterLab shows this to whoever tries to remove the extension there. It also tells our copy from the wheel's. */
const RECEIPT = JSON.stringify({
  packageManager: "tsnb",
  packageName: "tsnb",
  uninstallInstructions: "Run: tsnb uninstall",
});

/** Puts the editor's help where a Jupyter server finds it, unless pip has. `kernels` is the folder of kernelspecs. */
export async function installServerExtension(kernels: string, dist: URL): Promise<void> {
  const folder = folderBeside(kernels);
  if (existsSync(join(folder, "package.json")) && !(await isOurs(folder))) return;
  await rm(folder, { recursive: true, force: true });
  makeFolder(folder);
  await writeFile(join(folder, "install.json"), RECEIPT);
  await writeEditorExtension(folder, dist);
}

/** It stays for as long as tsnb is installed there under any name. */
export async function uninstallServerExtension(kernels: string): Promise<void> {
  const specs = await Promise.all((await readdir(kernels)).map((name) => textOf(join(kernels, name, "kernel.json"))));
  const folder = folderBeside(kernels);
  if (!specs.some((spec) => spec.includes('"tsnb"')) && (await isOurs(folder))) await rm(folder, { recursive: true });
}

function folderBeside(kernels: string): string {
  return join(dirname(kernels), "labextensions", EDITOR_EXTENSION);
}

async function isOurs(folder: string): Promise<boolean> {
  return (await textOf(join(folder, "install.json"))).includes('"packageManager":"tsnb"');
}

function textOf(path: string): Promise<string> {
  return readFile(path, "utf8").catch(() => "");
}

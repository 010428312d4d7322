import { existsSync } from "node:fs";
import { copyFile, readFile, rm, writeFile } from "node:fs/promises";
import { delimiter, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { UserError } from "../common/errors.ts";
import { DISPLAY_NAME, KERNEL_NAME, VERSION } from "../common/version.ts";
import { jupyterDataFolder } from "../hosts/node/disk/folders.ts";
import { makeFolder } from "../hosts/node/disk/make-folder.ts";
import { loadZeromq } from "../hosts/node/jupyter/load-zeromq.ts";
import { installServerExtension, uninstallServerExtension } from "./server-extension.ts";

export interface KernelspecOptions {
  "sys-prefix"?: boolean;
  prefix?: string;
  name?: string;
}

const LOGOS = ["logo-svg.svg", "logo-32x32.png", "logo-64x64.png"];

export async function installKernel(options: KernelspecOptions, dist: URL): Promise<string> {
  const folder = kernelFolder(options);
  await refuseOthers(folder);
  // Jupyter would only say that the kernel has died.
  loadZeromq();
  const { name = KERNEL_NAME } = options;
  const spec = {
    argv: [process.execPath, fileURLToPath(new URL("node/cli.js", dist)), "kernel", "{connection_file}"],
    display_name: DISPLAY_NAME.replace(KERNEL_NAME, name),
    language: "typescript",
    // Unlike a signal, a message works on Windows too.
    interrupt_mode: "message",
    metadata: { debugger: true, tsnb: { version: VERSION } },
  };
  makeFolder(folder);
  await writeFile(join(folder, "kernel.json"), `${JSON.stringify(spec, null, 2)}\n`);
  for (const logo of LOGOS) await copyFile(new URL(`web/${logo}`, dist), join(folder, logo));
  await installServerExtension(dirname(folder), dist);
  return folder;
}

export async function uninstallKernel(options: KernelspecOptions): Promise<string> {
  const folder = kernelFolder(options);
  if (!existsSync(join(folder, "kernel.json"))) throw new UserError(`no kernel is installed in ${folder}`);
  await refuseOthers(folder);
  await rm(folder, { recursive: true });
  await uninstallServerExtension(dirname(folder));
  return folder;
}

async function refuseOthers(folder: string): Promise<void> {
  const spec = await readFile(join(folder, "kernel.json"), "utf8").catch(() => undefined);
  if (spec !== undefined && !spec.includes('"tsnb"')) {
    throw new UserError(`${folder} holds a kernel that is not tsnb; choose another --name`);
  }
}

function kernelFolder({ "sys-prefix": inEnvironment, prefix, name = KERNEL_NAME }: KernelspecOptions): string {
  if (inEnvironment && prefix) throw new UserError("give --sys-prefix or --prefix, not both");
  if (!/^\w[\w.-]*$/.test(name)) {
    throw new UserError(`"${name}" is no kernel name; use letters, digits, ".", "_" and "-"`);
  }
  const root = inEnvironment ? environmentPrefix() : prefix;
  return resolve(root ? join(root, "share", "jupyter") : jupyterDataFolder(), "kernels", name.toLowerCase());
}

/** Python's `sys.prefix`, found without running Python. */
function environmentPrefix(): string {
  const { VIRTUAL_ENV, CONDA_PREFIX, PATH = "" } = process.env;
  const hasJupyter = (bin: string): boolean => ["jupyter", "jupyter.exe"].some((name) => existsSync(join(bin, name)));
  const bin = PATH.split(delimiter).find((folder) => /[\\/](bin|Scripts)[\\/]?$/.test(folder) && hasJupyter(folder));
  const prefix = VIRTUAL_ENV || CONDA_PREFIX || (bin && dirname(bin));
  if (!prefix) {
    throw new UserError("--sys-prefix found no active Python environment; activate one, or give --prefix DIR");
  }
  return prefix;
}

import { execFile } from "node:child_process";
import { statSync } from "node:fs";
import { cp, readFile, writeFile } from "node:fs/promises";
import { basename, join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { messageOf, UserError } from "../common/errors.ts";
import { inScratchFolder } from "../hosts/node/disk/scratch-folder.ts";
import { notebooksIn, packagesToShip } from "./documents/imported-packages.ts";
import { checkOutputFolder, replaceEntries } from "./output-folder.ts";
import { ensureEnvironment, runPython } from "./python.ts";
import { type PackageOptions, writeEditorExtension, writeExtension } from "./static-files.ts";

export interface SiteOptions extends PackageOptions {
  contents?: string;
}

const MARKER = ".tsnb-site";
/** The major versions that the tutorial and the examples are written for. */
const TUTORIAL_PACKAGES = ["@observablehq/plot@0.6", "zod@4"];
const WELCOME = "welcome.ipynb";
const OPEN_TUTORIAL = `<script>if (!location.search) location.replace("lab/index.html?path=${WELCOME}")</script>`;

export async function buildSite(target: string, options: SiteOptions, dist: URL): Promise<void> {
  const lite = fileURLToPath(new URL("../lite", dist));
  const out = resolve(target);
  const isTutorial = options.contents === undefined;
  const contents = resolve(options.contents ?? join(lite, "files"));
  if (!statSync(contents, { throwIfNoEntry: false })?.isDirectory()) throw new UserError(`${contents} is not a folder`);
  if ((contents + sep).startsWith(out + sep)) throw new UserError(`the contents must lie outside ${out}`);
  checkOutputFolder(out, MARKER, "a tsnb site");
  const { python } = ensureEnvironment(join(lite, "requirements.txt"));

  await inScratchFolder(async (work) => {
    await writeEditorExtension(join(work, "editor-extension"), dist);
    for (const name of ["jupyter-lite.json", "jupyter_lite_config.json"]) await cp(join(lite, name), join(work, name));
    const isContent = (path: string): boolean =>
      path === contents || (path !== out && !/^(\.|node_modules$|__pycache__$)/.test(basename(path)));
    await cp(contents, join(work, "files"), { recursive: true, dereference: true, filter: isContent });
    if (isTutorial) await saveOutputs(join(work, "files", WELCOME), dist);
    const imported = await packagesToShip(notebooksIn(join(work, "files")), join(work, "files"), dist);
    const packages = [...(options.package ?? []), ...(isTutorial ? TUTORIAL_PACKAGES : [])];
    await writeExtension(join(work, "extension"), { ...options, package: packages, imported }, dist);
    runPython(python, ["-m", "jupyterlite_core", "build"], "JupyterLite's build failed", work);

    const site = join(work, "site");
    if (isTutorial) {
      await cp(join(lite, "embed"), join(site, "embed"), { recursive: true });
      const index = join(site, "index.html");
      await writeFile(index, (await readFile(index, "utf8")).replace("</head>", `${OPEN_TUTORIAL}</head>`));
    }
    // Without the second, GitHub Pages would leave out files whose names start with `_`.
    for (const name of [MARKER, ".nojekyll"]) await writeFile(join(site, name), "");
    await replaceEntries(site, out);
  });
}

/** So that a notebook opens with outputs, which cannot then be out of date. What it prints meanwhile is for nobody. */
async function saveOutputs(notebook: string, dist: URL): Promise<void> {
  const command = [fileURLToPath(new URL("node/cli.js", dist)), "run", notebook, "--output", notebook];
  await promisify(execFile)(process.execPath, command).catch((error: unknown) => {
    throw new UserError(`cannot run ${basename(notebook)}: ${messageOf(error)}`);
  });
}

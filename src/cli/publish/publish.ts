import { statSync } from "node:fs";
import { cp, mkdir, writeFile } from "node:fs/promises";
import { dirname, join, relative, resolve } from "pathe";
import { UserError } from "../../common/errors.ts";
import { randomId } from "../../common/id.ts";
import { MANIFEST, type Manifest, PAGE_SCRIPT } from "../../common/published.ts";
import { formatSize } from "../../common/text.ts";
import { inScratchFolder } from "../../hosts/node/disk/scratch-folder.ts";
import { idOf } from "../../modules/registry.ts";
import { type Block, type Document, placeOf } from "../documents/document.ts";
import { writePage } from "../documents/html-page.ts";
import { runDocuments, type RunOptions } from "../documents/run-documents.ts";
import type { SessionFacts } from "../documents/session-run.ts";
import { checkOutputFolder, replaceEntries } from "../output-folder.ts";
import { copyKernel, registryFor, writeSupply } from "../static-files.ts";
import { checkForBrowser } from "./browser-check.ts";
import { describeCells } from "./describe-cells.ts";
import css from "./live.css";

export interface PublishOptions extends Omit<RunOptions, "output"> {
  registry?: string;
}

const KERNEL_FOLDER = "tsnb";
const FILE_FOLDER = "files";

/** Runs a notebook or a page, and writes the folder of a live page. Nothing is written unless all has succeeded. */
export async function publish(file: string, folder: string, options: PublishOptions, dist: URL): Promise<void> {
  if (statSync(file, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UserError(`${file} is a folder, and tsnb publish takes one notebook or page`);
  }
  checkOutputFolder(folder, join(KERNEL_FOLDER, MANIFEST), "a folder that tsnb publish wrote");
  const registry = await registryFor(options);
  const sessions: SessionFacts[] = [];
  const { set, timeout } = options;
  const documents = await runDocuments([file], { set, timeout }, dist, (session) => sessions.push(session.facts()));
  const document = documents[0] as Document;

  const lines = await inScratchFolder(async (built) => {
    const kernel = join(built, KERNEL_FOLDER);
    await copyKernel(kernel, dist);
    const checked = await checkForBrowser(document, sessions, { kernel, registry: registry && options.registry, dist });
    await writeSupply(kernel, { registry, ...checked.supply });

    const { directory, configFolder, savedOnly } = checked;
    const root = commonFolder([directory, configFolder ?? directory, ...checked.files.map(dirname)]);
    const inFolder = (path: string): string => join("/", relative(root, path));
    await mkdir(join(built, FILE_FOLDER));
    const files: Manifest["files"] = {};
    for (const path of checked.files) {
      const copy = servableName(inFolder(path));
      await cp(path, join(built, FILE_FOLDER, copy), { dereference: true });
      files[inFolder(path)] = { size: statSync(path).size, copy };
    }

    const manifest: Manifest = {
      ...describeCells(document, sessions, savedOnly),
      files,
      directory: inFolder(directory),
      configFolder: configFolder && inFolder(configFolder),
    };
    await writeFile(join(kernel, MANIFEST), JSON.stringify(manifest));
    await writeFile(join(built, "index.html"), livePage(document, savedOnly, options["hide-code"] ?? false));
    await replaceEntries(built, folder);

    return [
      ...listed("Packages", checked.supply.shipped.map(idOf)),
      ...listed(
        "Files",
        checked.files.map((path) => `${relative(directory, path)} (${formatSize(statSync(path).size)})`),
      ),
      ...listed(
        "These cells cannot run in a browser, and keep their saved outputs",
        document.parts.flatMap((part) =>
          part.kind === "code" && savedOnly.has(part) ? `${placeOf(part)}: ${savedOnly.get(part)}` : [],
        ),
      ),
    ];
  });
  console.log([`Wrote the page to ${folder}`, ...lines].join("\n"));
}

function livePage(document: Document, savedOnly: Map<Block, string>, hidesCode: boolean): string {
  return writePage(document, {
    hidesCode,
    head: `\n<style>\n${css}</style>\n<script type="module" src="${KERNEL_FOLDER}/${PAGE_SCRIPT}?${randomId()}"></script>`,
    drawPlotly: () => '<noscript class="note">This Plotly chart needs JavaScript.</noscript>',
    noteOn: (block) =>
      savedOnly.has(block) ? "Saved when the page was made. This cell cannot run in a browser." : undefined,
  });
}

/** Hosts differ on a `#` or an accent in a name, GitHub Pages hides `_data`, and some unpack a `.gz` on its way. */
function servableName(path: string): string {
  return path.replace(
    /[^\w./-]|(?<=\/)_|\.(?=(?:gz|br)$)/gi,
    (character) => `~${character.charCodeAt(0).toString(16)}~`,
  );
}

function commonFolder([first = "/", ...others]: string[]): string {
  const holdsAll = others.every((path) => !/^\.\.(?:\/|$)/.test(relative(first, path)));
  return holdsAll || dirname(first) === first ? resolve(first) : commonFolder([dirname(first), ...others]);
}

function listed(heading: string, items: string[]): string[] {
  return items.length > 0 ? [`${heading}:`, ...items.map((item) => `  ${item}`)] : [];
}

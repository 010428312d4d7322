import { readdir, readFile, stat, writeFile } from "node:fs/promises";
import { extname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { zipSync } from "fflate";
import { lookup } from "mrmime";
import { escapeHtml } from "../common/text.ts";
import { makeFolder } from "../hosts/node/disk/make-folder.ts";
import { MANIFEST, SERVER_PLUGIN } from "../hosts/vscode/manifest.ts";

/** What only a kernel in a browser needs. */
const UNNEEDED = /^web\/(?:kernel\.js|runtime\.js|types-browser)/;

const README = `# ${MANIFEST.displayName}

${MANIFEST.description}. Open an \`.ipynb\` file and pick the kernel "TypeScript (tsnb)", or run the command "tsnb: New TypeScript Notebook". In a cell, \`%help\` lists the commands.
`;

/** Writes the VS Code extension, with the Node kernel in it, and returns its path. */
export async function writeVsix(folder: string, dist: URL): Promise<string> {
  const read = (path: string): Promise<Uint8Array> => readFile(join(fileURLToPath(dist), path));
  const files: Record<string, Uint8Array> = {
    "extension.vsixmanifest": Buffer.from(packageManifest()),
    "extension/package.json": Buffer.from(JSON.stringify(MANIFEST, undefined, 2)),
    "extension/README.md": Buffer.from(README),
    "extension/LICENSE.txt": await read("../LICENSE"),
    "extension/extension.cjs": await read("vscode/extension.cjs"),
    "extension/renderer.js": await read("vscode/renderer.js"),
    // TypeScript's server only loads a plugin that is a package.
    [`extension/node_modules/${SERVER_PLUGIN}/index.js`]: await read("vscode/server-plugin.cjs"),
    "extension/dist/package.json": Buffer.from(JSON.stringify({ type: "module" })),
  };
  for (const name of await readdir(dist, { recursive: true })) {
    const path = name.replaceAll(sep, "/");
    const isWanted = /^(?:node|web)\//.test(path) && !UNNEEDED.test(path);
    if (isWanted && (await stat(new URL(path, dist))).isFile()) files[`extension/dist/${path}`] = await read(path);
  }
  files["[Content_Types].xml"] = Buffer.from(contentTypes(Object.keys(files)));

  const path = join(folder, `${MANIFEST.name}-${MANIFEST.version}.vsix`);
  makeFolder(folder);
  await writeFile(path, zipSync(files));
  return path;
}

function packageManifest(): string {
  const { name, publisher, version, displayName, description, engines } = MANIFEST;
  return `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${name}" Version="${version}" Publisher="${publisher}"/>
    <DisplayName>${escapeHtml(displayName)}</DisplayName>
    <Description>${escapeHtml(description)}</Description>
    <Properties><Property Id="Microsoft.VisualStudio.Code.Engine" Value="${engines.vscode}"/></Properties>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets><Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/></Assets>
</PackageManifest>
`;
}

function contentTypes(paths: string[]): string {
  const types = [...new Set(paths.map((path) => extname(path)).filter(Boolean))].map(
    (ending) => `<Default Extension="${ending}" ContentType="${lookup(ending) ?? "application/octet-stream"}"/>`,
  );
  return `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${types.join("")}</Types>
`;
}

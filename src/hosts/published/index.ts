/** The script of a page that `tsnb publish` wrote. It starts no kernel until something is touched. */
import { MANIFEST, type Manifest } from "../../common/published.ts";
import { LiveNotebook } from "./live-notebook.ts";

const base = new URL("./", import.meta.url).href;
// The query tells one publishing from the next, so that no cache pairs a new page with old cells.
const response = await fetch(new URL(MANIFEST + new URL(import.meta.url).search, base));
if (!response.ok) throw new Error(`tsnb could not load ${response.url}: ${response.status}`);
const manifest = (await response.json()) as Manifest;

for (const session of new Set(manifest.cells.map((cell) => cell.session))) {
  new LiveNotebook({ ...manifest, cells: manifest.cells.filter((cell) => cell.session === session) }, base).restore();
}

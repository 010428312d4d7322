import { OPTION_NAMES, takeOptions } from "./block-options.ts";
import { BLOCKS, boxOf, codeIn } from "./code-blocks.ts";

/** How often to look whether a framework has taken over the page's markup, and for how long. */
const HYDRATION = { everyMs: 50, untilMs: 15_000 };

const seen = new WeakSet<Element>();
/** The cells that stand beside a box, and not around it. */
const standIns = new Map<HTMLElement, HTMLElement>();

/** Makes a cell of each TypeScript block, now and as a single-page site adds more. */
export function upgradeCodeBlocks(): void {
  if (frameworkState() === "starting" && performance.now() < HYDRATION.untilMs) {
    return void setTimeout(upgradeCodeBlocks, HYDRATION.everyMs);
  }
  upgradeAll();
  new MutationObserver(upgradeAll).observe(document.documentElement, { childList: true, subtree: true });
}

/** Docusaurus and VitePress fail on markup that differs from what their server wrote, so cells must come after. */
function frameworkState(): "none" | "starting" | "running" {
  const { hasHydrated } = document.documentElement.dataset;
  if (hasHydrated) return hasHydrated === "true" ? "running" : "starting";
  const app = "__VP_SITE_DATA__" in window || "__VP_HASH_MAP__" in window ? document.getElementById("app") : undefined;
  if (!app) return "none";
  return "__vue_app__" in app ? "running" : "starting";
}

function upgradeAll(): void {
  for (const [box, cell] of standIns) if (!box.isConnected && standIns.delete(box)) cell.remove();
  for (const block of document.querySelectorAll<HTMLElement>(BLOCKS)) {
    if (!seen.has(block)) upgrade(block);
    seen.add(block);
  }
}

function upgrade(block: HTMLElement): void {
  const box = boxOf(block);
  const { options } = takeOptions(codeIn(box));
  // Markdown can also give a block attributes, as in ```{.ts session=a}.
  const valueOf = (name: string): string | null | undefined =>
    options.get(name) ??
    [block, block.firstElementChild, box].find((each) => each?.hasAttribute(name))?.getAttribute(name);
  if (typeof valueOf("skip") === "string") return;
  const cell = document.createElement("tsnb-cell");
  for (const name of OPTION_NAMES) {
    const value = valueOf(name);
    if (typeof value === "string") cell.setAttribute(name, value);
  }
  box.before(cell);
  if (frameworkState() === "none") return cell.append(box);
  // A framework fails on a node of its own that has been moved.
  cell.append(box.cloneNode(true));
  const leftovers = box.parentElement?.matches(".vp-code-group [class*=language-]")
    ? box.parentElement.children
    : [box];
  for (const each of leftovers) if (each !== cell) (each as HTMLElement).style.display = "none";
  standIns.set(box, cell);
}

import { plural } from "../common/text.ts";
import type { Arrangement } from "../common/views.ts";
import { element } from "../editor/dom.ts";
import type { KernelLine } from "./kernel-line.ts";

/** A larger text would hold up the page on its way to the clipboard. */
const MAX_COPIED = 5_000_000;
/** Without it, Excel does not take a file for UTF-8. */
const BYTE_ORDER_MARK = "\ufeff";
/** A browser reads the file some time after the click. */
const KEEP_FILE_MS = 60_000;

export interface CsvJob {
  line: KernelLine;
  arrangement: Arrangement;
  count: number;
  tell(news: string): void;
}

export async function saveCsv(job: CsvJob): Promise<void> {
  const parts = [new Blob([BYTE_ORDER_MARK])];
  if (!(await fetchParts(job, (text) => parts.push(new Blob([text])) > 0))) return;
  const href = URL.createObjectURL(new Blob(parts, { type: "text/csv" }));
  element("a", { href, download: "table.csv" }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_FILE_MS);
  job.tell(`Saved ${plural(job.count, "row")}.`);
}

export async function copyCsv(job: CsvJob): Promise<void> {
  let text = "";
  const isWhole = await fetchParts(job, (part) => (text += part).length <= MAX_COPIED);
  if (text.length > MAX_COPIED) return job.tell("That is too much to copy. Search for fewer rows, or save them.");
  if (!isWhole) return;
  const isCopied = await copyText(text);
  job.tell(isCopied ? `Copied ${plural(job.count, "row")}.` : "The browser refused to copy. Save the rows instead.");
}

/** Says whether all came. `take` says whether to go on. */
async function fetchParts(
  { line, arrangement, count, tell }: CsvJob,
  take: (text: string) => boolean,
): Promise<boolean> {
  for (let start: number | undefined = 0; start !== undefined;) {
    const part: { text: string; next?: number } | undefined = await line.ask("csv", { ...arrangement, start });
    if (!part || !take(part.text)) return false;
    start = part.next;
    if (start) tell(`Reading the rows: ${Math.floor((10 * start) / count) * 10}%`);
  }
  return true;
}

async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A server that is reached by plain HTTP has only the older way.
    const fill = (event: ClipboardEvent): void => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", fill, true);
    const isCopied = document.execCommand("copy");
    document.removeEventListener("copy", fill, true);
    return isCopied;
  }
}

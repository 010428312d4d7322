import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeLonePage } from "./documents/html-page.ts";
import { readMarkdownPage } from "./documents/markdown-page.ts";

/** Writes the README and the manual as web pages that need no script. */
export async function writeManual(folder: string, dist: URL): Promise<void> {
  const root = fileURLToPath(new URL("..", dist));
  const names = (await readdir(join(root, "docs"))).filter((name) => name.endsWith(".md"));
  const pages = new Map([
    ["README.md", "index.html"],
    ...names.map((name) => [name, name.replace(/md$/, "html")] as const),
  ]);
  await mkdir(folder, { recursive: true });
  for (const [name, target] of pages) {
    const path = join(root, name === "README.md" ? "" : "docs", name);
    // A reader should see `// tsnb: hidden`, so a character of no width keeps it from being obeyed.
    const text = (await readFile(path, "utf8")).replaceAll("// tsnb: ", "// tsnb\u200b: ");
    const page = (await writeLonePage(readMarkdownPage(path, text), false, dist)).replaceAll("\u200b", "");
    const home = target === "index.html" ? "" : '<nav><a href="index.html#manual">tsnb manual</a></nav>\n';
    await writeFile(join(folder, target), withAnchors(withLinks(page, pages)).replace("<main>", `${home}<main>`));
  }
}

/** A link to a file that is not shipped, such as CONTRIBUTING.md, becomes its text. */
function withLinks(page: string, pages: Map<string, string>): string {
  return page.replace(/<a href="([^":#]+\.md)(#[^"]*)?">(.*?)<\/a>/g, (_, file: string, anchor = "", text: string) => {
    const target = pages.get(basename(file));
    return target ? `<a href="${target}${anchor}">${text}</a>` : text;
  });
}

/** As GitHub names them, since the pages link to one another by those. */
function withAnchors(page: string): string {
  return page.replace(/<h([1-4])>(.*?)<\/h\1>/g, (_, level: string, title: string) => {
    const words = title.replace(/<[^<>]*>|&\w+;|&#\d+;/g, "").toLowerCase();
    return `<h${level} id="${words.replace(/[^\w -]/g, "").replaceAll(" ", "-")}">${title}</h${level}>`;
  });
}

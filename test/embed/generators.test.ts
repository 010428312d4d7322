// Markup in the shapes that the generators of test/generators write, without the wait for building their sites.
import { expect } from "@playwright/test";
import { checkUpgradedPage } from "../support/docs-pages.ts";
import { test } from "../support/embed.ts";

const BLOCKS = [
  ["ts", "// tsnb: hidden", "const rate = 2;"],
  [
    "ts",
    "const prices = [3, 4]; // Too long for a phone.",
    "",
    "prices.map((price) =&gt; ({ price, total: price * rate }))",
  ],
  ["ts", "// tsnb: skip", "const skipped: Unknown = true;"],
  ["ts", "// tsnb: session=other autorun", '"ran by " + "itself"'],
  ["sh", "echo"],
];

const COPY = "<button>Copy code</button>";
const each = (lines, write, between = "") => lines.map((line, index) => write(line, index + 1)).join(between);

const SHAPES = {
  vitepress: (language, lines) =>
    `<div class="language-${language} line-numbers-mode">${COPY}<span class="lang">${language}</span>
    <pre class="shiki"><code>${each(lines, (line) => `<span class="line">${line}</span>`, "\n")}</code></pre>
    <div class="line-numbers-wrapper">${each(lines, (_, number) => `<span>${number}</span><br>`)}</div></div>`,
  docusaurus: (language, lines) =>
    `<div class="language-${language} theme-code-block"><div class="codeBlockTitle_a1">a.ts</div><div>
    <pre class="prism-code language-${language}"><code>${each(lines, (line) => `<div class="token-line">${line}<br></div>`)}</code></pre>
    ${COPY}</div></div>`,
  starlight: (language, lines) =>
    `<div class="expressive-code"><figure><figcaption><span class="title">a.ts</span></figcaption>
    <pre data-language="${language}"><code>${each(lines, (line) => `<div class="ec-line"><div class="code">${line || "\n"}</div></div>`)}</code></pre>
    <div class="copy">${COPY}</div></figure></div>`,
  material: (language, lines) =>
    `<div class="language-${language} highlight"><table><tr><th><span class="filename">a.ts</span></th></tr>
    <tr><td class="linenos"><div><pre>${each(lines, (_, number) => number, "\n")}</pre></div></td>
    <td class="code"><div><pre><nav>${COPY}</nav><code>${lines.join("\n")}\n</code></pre></div></td></tr></table></div>`,
  sphinx: (language, lines) =>
    `<div class="literal-block-wrapper"><div><span class="caption-text">a.ts</span></div>
    <div class="highlight-${language}"><div class="highlight">
    <pre>${each(lines, (line, number) => `<span class="linenos">${number}</span>${line}\n`)}</pre></div></div></div>`,
};

const pageFrom = (shape) => `<main>${BLOCKS.map(([language, ...lines]) => shape(language, lines)).join("")}</main>`;

for (const [name, shape] of Object.entries(SHAPES)) {
  test(`blocks in the shape of ${name}'s become cells`, async ({ page, open }) => {
    await page.emulateMedia({ colorScheme: name.length % 2 ? "light" : "dark" });
    await page.setViewportSize({ width: 360, height: 700 });
    await open(pageFrom(shape), { attributes: "data-upgrade" });
    await checkUpgradedPage(page);
    await expect(page.locator("tsnb-cell").getByRole("button", { name: "Copy code" })).toHaveCount(0);
  });
}

test("a framework's own nodes are left until it has started, never moved, and take their cells with them", async ({
  page,
  open,
}) => {
  const head = `<script>document.documentElement.dataset.hasHydrated = "false"</script>`;
  const cells = await open(pageFrom(SHAPES.docusaurus), { attributes: "data-upgrade", head });
  await page.evaluate(() => customElements.whenDefined("tsnb-cell"));
  expect(await cells.count()).toBe(0);
  await page.evaluate(() => (document.documentElement.dataset.hasHydrated = "true"));
  await checkUpgradedPage(page);
  await expect(page.locator("main > .theme-code-block")).toHaveCount(BLOCKS.length);
  await page.locator("main > .theme-code-block").evaluateAll((boxes) => boxes.forEach((box) => box.remove()));
  await expect(cells).toHaveCount(0);
});

test("an example of an error does not stop later cells, and a hidden command is no option", async ({ open }) => {
  const blocks = ["// tsnb: expect-error\nconst n: string = 1", "//tsnb:%args a\nargs"];
  const cells = await open(
    each(blocks, (code) => `<pre class="language-ts"><code>${code}</code></pre>`),
    { attributes: "data-upgrade" },
  );
  await cells.last().getByRole("button", { name: "Run", exact: true }).click();
  await expect(cells.last().getByRole("log")).toHaveText("[ 'a' ]");
});

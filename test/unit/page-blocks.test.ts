// Which blocks a page has, and what its marks say of them.
import { expect, test } from "@playwright/test";
import { readMarkdownPage } from "../../src/cli/documents/markdown-page.ts";

/** In these pages, `'` stands for a backtick. */
const read = (text, name = "a.md") => readMarkdownPage(name, text.replaceAll("'", "`"));
const blocksOf = (text, name) => read(text, name).parts.filter(({ kind }) => kind === "code");

const FOUND = {
  "between two rules": "---\n\n'''ts\nHERE\n'''\n\n---",
  "after front matter": "---\ntitle: |\n  '''ts\n  no\n  '''\n---\n'''ts\nHERE\n'''",
  "after a fence that ends with its item": "- a\n  '''sh\n  ls\n- b\n\n'''ts\nHERE\n'''",
  "in a list with tabs": "-\titem\n\n\t'''ts\n\n\tf(HERE)\n\t'''",
  "where half a tab is indentation": "- item\n\n  '''ts\n\tHERE\n  '''",
  "on an item's first line, in a quote": "> 1. '''ts\n>    a\n>\n>    HERE\n>    '''",
  "far indented under an item": "- item\n\n        '''ts\n        HERE\n        '''",
  "in an admonition": "!!! note\n\n    === \"Tab\"\n\n        '''ts\n        HERE\n        '''",
  "right below a tag": "<details>\n'''ts\na\n\nHERE\n'''\n</details>",
  "in a component": "<Tabs>\n  <TabItem\n    value=\"a\"\n  >\n    '''ts\n    HERE\n    '''\n  </TabItem>\n</Tabs>",
  "in mdx-code-block": "''''mdx-code-block\n<Tabs>\n\n'''ts\nHERE\n'''\n\n</Tabs>\n''''",
  "in nested directives":
    "- a\n\n  '''''{tab-set}\n  ''''{note}\n  :class: wide\n  '''ts\n  HERE\n  '''\n  ''''\n  '''''",
  "in a code-block directive": "'''{code-block} ts\n---\ncaption: A\n---\nHERE\n'''",
  "between colons": ":::{code-block} typescript\n:linenos:\nHERE\n:::",
  "below what MDX refuses": "# Title {#anchor}\n\n$a<b$\n\n{/* {\n\n'''ts\nHERE\n'''",
  "that is never closed": "~~~ts\nHERE",
};

for (const [name, text] of Object.entries(FOUND)) {
  test(`a block ${name} is found, at its exact place`, () => {
    const placeIn = (code) => {
      const lines = code.slice(0, code.indexOf("HERE")).split("\n");
      return [lines.length, lines.at(-1).length + 1];
    };
    for (const [file, ending] of [
      ["a.md", "\n"],
      ["a.md", "\r\n"],
      ["a.mdx", "\r"],
    ]) {
      const places = blocksOf(text.replaceAll("\n", ending), file).map(
        (each) => each.locate(...placeIn(each.text)).place,
      );
      expect(places).toEqual([[file, ...placeIn(text)].join(":")]);
    }
  });
}

test("a fence that is only shown, or commented out, is no block", () => {
  const fence = "'''ts\na\n\nb\n'''";
  for (const [text, file] of [
    [`<!--\n${fence}\n-->`, "a.md"],
    [`<!--\n${fence}\n-->`, "a.mdx"],
    [`{/*\n${fence}\n*/}`, "a.md"],
    [`{/*\n${fence}\n*/}`, "a.mdx"],
    [`<pre>\n${fence}\n</pre>`, "a.md"],
    [`''''md\n${fence}\n''''`, "a.md"],
    [`''''{code-block} md\n${fence}\n''''`, "a.md"],
    ["Text\n\n    '''ts\n    a\n    '''", "a.md"],
    ["Text\n\n    '''ts\n    a\n    '''\n\n!!! note\n\n    '''sh\n    ls\n    '''", "a.md"],
    ["'''tsx\n<a />\n'''\n\n'''tsv\na\n'''", "a.md"],
  ]) {
    expect(blocksOf(text, file), text).toEqual([]);
  }
});

test("marks say what becomes of a block", () => {
  const plain = { isSkipped: false, isOnlyChecked: false, failure: "none", session: "" };
  for (const [above, info, code, expected] of [
    ["", "ts ignore", "", { isSkipped: true }],
    ["", "ts,no_check", "", { isSkipped: true }],
    ["", "{.ts .notest}", "", { isSkipped: true }],
    ["", 'ts title="how to ignore it" ignore.ts [ignore]', "", {}],
    ["", "ts no-run", "", { isOnlyChecked: true }],
    ["", "ts compile_fail", "", { failure: "allowed" }],
    ["<!-- tsnb: skip -->\n<!-- prettier-ignore -->\n", "ts", "", { isSkipped: true }],
    ["<!--\n  tsnb: session=b expect-error\n-->", "ts", "", { session: "b", failure: "required" }],
    ["{/* tsnb: session=b*/}\n", "ts", "", { session: "b" }],
    ["% tsnb: skip", "ts", "", { isSkipped: true }],
    ["<!-- tsnb: skip -->\n\nText\n", "ts", "", {}],
    ["<!-- tsnb: skip -->\n'''sh\n'''", "ts", "", {}],
    ['<div\n  className="tsnb-skip"\n>\n', "ts", "", { isSkipped: true }],
    ["''''{note}\n:class: tsnb-skip", "ts", "", { isSkipped: true }],
    ["", "ts twoslash", "// @errors: 2322 2345", { failure: "allowed", allowedCodes: [2322, 2345] }],
    ["", "ts twoslash", "// @noErrors", { failure: "allowed", allowedCodes: undefined }],
    ["", "ts twoslash", "// @noErrors: false", {}],
  ]) {
    const text = `${above}\n'''${info}\n${code}\n'''`;
    for (const file of ["a.md", "a.mdx"]) expect(blocksOf(text, file), text).toMatchObject([{ ...plain, ...expected }]);
  }
});

test("the prose around a directive's block is left with no open fence", () => {
  const { parts } = read("''''{note}\n:class: wide\nAbove\n'''ts\n1\n'''\n''''\nBelow");
  expect(parts.map(({ text }) => text)).toEqual(["Above", "1", "Below"]);
});

import { Marked } from "marked";
import temml from "temml";

const MATH = /\$\$([^]+?)\$\$|\$(?!\s)([^$\n]+?)(?<!\s)\$/;

/** MathML, which browsers draw with no fonts or styles of ours. */
function toMath([, block, inline]: (string | undefined)[]): string {
  return temml.renderToString(block ?? inline ?? "", { displayMode: block !== undefined, throwOnError: false });
}

const markdown = new Marked({
  extensions: [
    {
      name: "math",
      level: "inline",
      start: (source) => source.indexOf("$"),
      tokenizer(source) {
        const match = MATH.exec(source);
        return match?.index === 0 ? { type: "math", raw: match[0], match } : undefined;
      },
      renderer: ({ match }) => toMath(match),
    },
  ],
});

export function fromMarkdown(text: string): string {
  return markdown.parse(text, { async: false });
}

export function fromLatex(text: string): string {
  return MATH.test(text) ? fromMarkdown(text) : toMath([text, text]);
}

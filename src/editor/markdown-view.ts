import { Lexer, type MarkedToken, type Token, type Tokens } from "marked";
import { element } from "./dom.ts";

type Nodes = (Node | string)[];

/** The parser takes quadratic time on some text, such as a row of `*a `. */
const MAX_LENGTH = 8000;
const SCRIPT = /^(?:[cm]?[jt]sx?|javascript|typescript|json)?$/i;
const ENTITIES: Record<string, string> = { "&lt;": "<", "&gt;": ">", "&amp;": "&", "&quot;": '"', "&nbsp;": "\u00a0" };

/** Documentation comes from any package. So no HTML is made of it, no picture is fetched, and links lead only to the web. */
export function markdownView(markdown: string, highlight: (code: string) => Nodes): Nodes {
  const all = (tokens: Token[] = []): Nodes => tokens.flatMap((token) => draw(token as MarkedToken));
  const row = (tag: "th" | "td", cells: Tokens.TableCell[]): Node =>
    element("tr", {}, ...cells.map(({ tokens }) => element(tag, {}, ...all(tokens))));

  function draw(token: MarkedToken): Nodes {
    switch (token.type) {
      case "space":
      case "def":
        return [];
      case "paragraph":
        return [element("p", {}, ...withBoldTag(all(token.tokens)))];
      case "heading":
        return [element("p", {}, element("strong", {}, ...all(token.tokens)))];
      case "strong":
      case "em":
      case "del":
      case "blockquote":
        return [element(token.type, {}, ...all(token.tokens))];
      case "br":
      case "hr":
        return [element(token.type)];
      case "code":
        return [element("pre", {}, ...(SCRIPT.test(token.lang ?? "") ? highlight(token.text) : [token.text]))];
      case "codespan":
        return [element("code", {}, token.text)];
      case "list":
        return [
          element(
            token.ordered ? "ol" : "ul",
            {},
            ...token.items.map(({ tokens }) => element("li", {}, ...all(tokens))),
          ),
        ];
      case "table":
        return [element("table", {}, row("th", token.header), ...token.rows.map((cells) => row("td", cells)))];
      case "link":
        return linked(token.href, all(token.tokens));
      case "image":
        return linked(token.href, [token.text || token.href]);
      case "escape":
        return [token.text];
      case "text":
        return token.tokens ? all(token.tokens) : [token.text.replace(/&\w+;/g, (name) => ENTITIES[name] ?? name)];
      case "html":
        return [token.block ? element("p", {}, token.raw) : token.raw];
      default:
        return [token.raw];
    }
  }
  return all(Lexer.lex(markdown.length > MAX_LENGTH ? `${markdown.slice(0, MAX_LENGTH)}…` : markdown));
}

function linked(href: string, label: Nodes): Nodes {
  if (!/^https?:\/\//i.test(href)) return label;
  return [element("a", { href, target: "_blank", rel: "noopener noreferrer" }, ...label)];
}

/** For a paragraph that starts as `@param` does. */
function withBoldTag(nodes: Nodes): Nodes {
  const [first, ...rest] = nodes;
  const [, tag, text = ""] = (typeof first === "string" && /^(@\w+)\b(.*)/s.exec(first)) || [];
  return tag ? [element("strong", {}, tag), text, ...rest] : nodes;
}

import ts from "typescript";
import { wantsJsx } from "../../cell/jsx.ts";
import { assignmentTo } from "../../cell/references.ts";
import { holds } from "../../cell/syntax.ts";
import { isMissing, nodeAt, type Problem } from "../../checker/problems.ts";

const FILES = 'from "node:fs/promises"';

/** Our way of doing what notebooks for other kernels do, by the longest of these that fits. */
const OTHER_KERNELS: Record<string, string> = {
  Deno: "This is not Deno, and has only `Deno.jupyter` of it. Use the standard globals and `node:` modules.",
  "Deno.args": "Use `args`, which %args sets.",
  "Deno.Command": 'Use a line that starts with `!`, or "node:child_process". Both need the Node kernel.',
  "Deno.cwd": "Use `process.cwd()`.",
  "Deno.env": "Use `process.env`, which %env sets.",
  "Deno.mkdir": `Use \`mkdir\` ${FILES}.`,
  "Deno.readDir": `Use \`readdir\` ${FILES}.`,
  "Deno.readFile": `Use \`await readFile(path)\` ${FILES}.`,
  "Deno.readTextFile": `Use \`await readFile(path, "utf8")\` ${FILES}.`,
  "Deno.remove": `Use \`rm\` ${FILES}.`,
  "Deno.stat": `Use \`stat\` ${FILES}.`,
  "Deno.test": "Use `test(name, fn)`, in a cell that has the line %test.",
  "Deno.writeFile": `Use \`await writeFile(path, bytes)\` ${FILES}.`,
  "Deno.writeTextFile": `Use \`await writeFile(path, text)\` ${FILES}.`,
  $$: "In place of IJavascript's `$$`, use `display(html`…`)`, or `md`, `svg` or `image`. To wait, use `await`.",
};

export const TSLAB_ADVICE =
  "In place of tslab's `display.html(…)` and its like, use `display(html`…`)`, or `md`, `svg` or `image`. They need no import.";

const JSX_ADVICE =
  "This is JSX, which is off. Turn it on with `%tsconfig jsx=react-jsx`, or start the cell with `/** @jsxImportSource preact */`.";

/** The compiler's own advice, about options that follow from the host here. */
const IGNORED_OPTION =
  / (?:Do you need to (?:change your target library|install type definitions)|Try changing the 'lib').*/s;

/** Adds the way out to problems that have one. */
export function advise(tree: ts.SourceFile, problems: Problem[]): Problem[] {
  return problems.map((problem) => {
    const node = nodeAt(tree, problem.start);
    const message = problem.message.replace(IGNORED_OPTION, "").replace(/ with \{[^{}\s]*\}(?=["'])/g, "");
    if (!ts.isMemberName(node)) return { ...problem, message };
    const advice = (isMissing(problem) ? forName(node) : forMember(node, problem)) ?? forLibrary(node, problem);
    return { ...problem, message, advice };
  });
}

/** JSX that is read as TypeScript gives a heap of errors, none of which helps. */
export function adviseOnSyntax(tree: ts.SourceFile, problems: Problem[]): Problem[] {
  return problems[0] && wantsJsx(tree) ? [{ ...problems[0], advice: JSX_ADVICE }] : problems;
}

function forName(node: ts.MemberName): string | undefined {
  const { parent, text } = node;
  if (isAssigned(node)) return `Declare it first, as in \`let ${text}${ts.isBinaryExpression(parent) ? " = …" : ""}\`.`;
  if (text === "tslab") return TSLAB_ADVICE;
  const member = ts.isPropertyAccessExpression(parent) ? parent.name.text.replace(/Sync$/, "") : "";
  const key = [`${text}.${member}`, text].find((each) => Object.hasOwn(OTHER_KERNELS, each));
  return key && OTHER_KERNELS[key];
}

function forMember({ parent, text }: ts.MemberName, { message }: Problem): string | undefined {
  if (!ts.isPropertyAccessExpression(parent) || !/^Property '[^']*' does not exist/.test(message)) return undefined;
  if (ts.isIdentifier(parent.expression) && parent.expression.text === "Deno") return forName(parent.expression);
  if (parent.expression.getText() === "display") return TSLAB_ADVICE;
  const owner = parent.expression.kind === ts.SyntaxKind.ThisKeyword && ts.findAncestor(parent, ts.isClassLike);
  const setsField = (node: ts.Node): boolean =>
    ts.isPropertyAccessExpression(node) && node.name.text === text && isAssigned(node);
  if (owner && holds(owner, setsField)) return `Declare the field in the class's body: \`${text};\`, or with its type.`;
  return isAssigned(parent)
    ? `Give the object '${text}' from the start, or the type \`Record<string, any>\`.`
    : undefined;
}

function forLibrary({ text }: ts.MemberName, { message }: Problem): string | undefined {
  if (message.includes("include 'dom'")) return "Cells run apart from the page. Only a %wasm cell has the DOM.";
  if (!IGNORED_OPTION.test(message)) return undefined;
  return message.includes("target library")
    ? `This JavaScript engine has no '${text}'. It takes a newer browser or Node.`
    : `This host has no '${text}'.`;
}

function isAssigned(node: ts.Node): boolean {
  return assignmentTo(node) === "plain";
}

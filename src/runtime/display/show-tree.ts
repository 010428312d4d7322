import type { MimeBundle } from "../../common/outputs.ts";
import { cutText } from "../../common/text.ts";
import { type SavedTree, type TreeNode, VIEW_TYPE } from "../../common/views.ts";
import { SafeReader } from "../../debugger/agent/safe-reader.ts";
import { MAX_PREVIEW } from "../../debugger/agent/preview.ts";
import { type Named, VariableTree } from "../../debugger/agent/variable-tree.ts";
import type { Variable } from "../../debugger/orders.ts";
import { session } from "../session/api-session.ts";

const INSPECT = Symbol.for("nodejs.util.inspect.custom");

/** A text that is longer shows as a tree. */
const FEW = { lines: 6, characters: 600 };
/** About how many characters of nodes an output saves, beyond those of its first level. */
const SAVED_SIZE = 4000;
const MAX_STRING = 100_000;

/** The debugger's tree, in which a long string also opens, into all of its text. */
class OutputTree extends VariableTree {
  /** The values that it has come across, with the items of lists that it has not opened. */
  size = 0;
  readonly #wholeTexts = new Map<number, string>();

  override describe(named: Named): Variable {
    const variable = super.describe(named);
    const [, value] = named;
    this.size += variable.indexedVariables ?? 1;
    if (typeof value !== "string" || value.length <= MAX_PREVIEW) return variable;
    const { variablesReference } = this.scope("", () => []);
    this.#wholeTexts.set(variablesReference, value);
    return { ...variable, variablesReference };
  }

  childrenOf(node: number): TreeNode[] {
    const text = this.#wholeTexts.get(node);
    if (text !== undefined) return [["", cutText(text, MAX_STRING), 0]];
    return this.open({ variablesReference: node }).map(toNode);
  }
}

/** The part of a bundle that shows a value as a tree. It is empty if the value's `text` says all in a few lines. */
export function treeBundle(value: object, text: string): MimeBundle {
  const { views } = session();
  if (!views || isBrief(text)) return {};
  const reader = new SafeReader(views.isProxy);
  // An error's text is its stack, and a hook's is what its author wants seen.
  if (reader.chainOf(value).includes(Error.prototype) || reader.inherited(value, INSPECT) !== undefined) return {};
  const tree = new OutputTree(reader);
  const root = toNode(tree.describe(["", value]));
  if (!root[2]) return {};
  const children = nearestChildren(tree, root[2]);
  const id = views.hold({
    size: tree.size,
    answer(question) {
      if (question.topic !== "children") throw new TypeError(`A tree has no "${question.topic}"`);
      return tree.childrenOf(question.node);
    },
  });
  return { [VIEW_TYPE]: { kind: "tree", id, root, children } satisfies SavedTree };
}

function isBrief(text: string): boolean {
  return text.length <= FEW.characters && text.split("\n").length <= FEW.lines;
}

/** Level by level, so that a small value is saved whole, as it is now. */
function nearestChildren(tree: OutputTree, root: number): SavedTree["children"] {
  const saved: SavedTree["children"] = {};
  const waiting = new Set([root]);
  let size = 0;
  for (const node of waiting) {
    const children = tree.childrenOf(node);
    if (node !== root) size += children.reduce((sum, [name, text]) => sum + name.length + text.length + 10, 0);
    if (size > SAVED_SIZE) break;
    saved[node] = children;
    for (const [, , opens] of children) if (opens) waiting.add(opens);
  }
  return saved;
}

function toNode({ name, value, variablesReference }: Variable): TreeNode {
  return [cutText(name, MAX_PREVIEW), value, variablesReference];
}

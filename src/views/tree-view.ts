import type { SavedTree, TreeNode } from "../common/views.ts";
import { element } from "../editor/dom.ts";
import type { KernelLine } from "./kernel-line.ts";

const NOT_SAVED = "This part was not saved. Run the cell to explore it.";

/** A value that opens level by level. The tree is one stop for Tab, and the arrow keys move within it. */
export class TreeView {
  readonly parts: HTMLElement[];
  readonly #saved: SavedTree;
  readonly #line: KernelLine;
  readonly #tree = element("ul", { className: "tsnb-tree", role: "tree", ariaLabel: "Value" });
  readonly #note = element("span", { className: "tsnb-note", role: "status" });
  readonly #togglers = new WeakMap<Element, () => void>();
  #current: HTMLElement;

  /** `text` is the value's plain form, where the host has it. */
  constructor(saved: SavedTree, text: string, line: KernelLine) {
    this.#saved = saved;
    this.#line = line;
    this.#current = this.#tree.appendChild(this.#drawNode(saved.root));
    this.#current.tabIndex = 0;
    this.#togglers.get(this.#current)?.();
    this.#tree.onkeydown = (event) => this.#press(event);

    const plain = element("pre", { className: "tsnb-text", tabIndex: 0, hidden: true });
    const swap = element("button", { ariaPressed: "false", hidden: !text }, "Show as text");
    swap.onclick = () => {
      plain.hidden = !plain.hidden;
      plain.textContent = plain.hidden ? "" : text;
      this.#tree.hidden = !plain.hidden;
      swap.ariaPressed = String(!plain.hidden);
    };
    this.parts = [this.#tree, plain, element("div", { className: "tsnb-bar" }, swap, this.#note)];
    line.onChange = () => (this.#note.textContent = "");
    line.onProblem = (message) => (this.#note.textContent = `The kernel could not read the value: ${message}`);
  }

  #drawNode([name, text, opens]: TreeNode): HTMLElement {
    const label = element("div", { className: name || opens ? "tsnb-node" : "tsnb-whole" });
    if (name) label.append(element("span", { className: "tsnb-key" }, name), text ? ": " : "");
    label.append(text);
    // Its own name, or a screen reader would read out all that is open below it.
    const item = element("li", { role: "treeitem", tabIndex: -1, ariaLabel: label.textContent }, label);
    item.onfocus = () => {
      this.#current.tabIndex = -1;
      (this.#current = item).tabIndex = 0;
    };
    if (!opens) return item;

    const group = item.appendChild(element("ul", { role: "group", hidden: true }));
    let isFilled = false;
    const fill = (children: TreeNode[] | undefined): void => {
      isFilled = children !== undefined;
      if (children || this.#line.isLost) {
        group.replaceChildren(...(children ?? [["", NOT_SAVED, 0]]).map((child) => this.#drawNode(child)));
      }
      item.ariaBusy = null;
    };
    const toggle = (): void => {
      group.hidden = !group.hidden;
      item.ariaExpanded = String(!group.hidden);
      if (group.hidden || isFilled || item.ariaBusy) return;
      if (this.#saved.children[opens]) return fill(this.#saved.children[opens]);
      item.ariaBusy = "true";
      void this.#line.ask("children", { node: opens }).then(fill);
    };
    item.ariaExpanded = "false";
    label.onclick = toggle;
    this.#togglers.set(item, toggle);
    return item;
  }

  #press(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey || event.shiftKey) return;
    const item = this.#current;
    const shown = [...this.#tree.querySelectorAll("li")].filter((each) => !each.closest("[hidden]"));
    const at = shown.indexOf(item as HTMLLIElement);
    const toggle = (): void => this.#togglers.get(item)?.();
    const moves: Record<string, () => void> = {
      ArrowDown: () => goTo(shown[at + 1]),
      ArrowUp: () => goTo(shown[at - 1]),
      ArrowRight: () => (item.ariaExpanded === "true" ? goTo(item.querySelector("li")) : toggle()),
      ArrowLeft: () => (item.ariaExpanded === "true" ? toggle() : goTo(item.parentElement?.closest("[role=treeitem]"))),
      Home: () => goTo(shown[0]),
      End: () => goTo(shown.at(-1)),
      Enter: toggle,
      " ": toggle,
    };
    if (!moves[event.key]) return;
    moves[event.key]?.();
    event.preventDefault();
  }
}

/** Only its own line is scrolled to, however much is open below it. */
function goTo(item: HTMLElement | null | undefined): void {
  item?.focus({ preventScroll: true });
  item?.firstElementChild?.scrollIntoView({ block: "nearest" });
}

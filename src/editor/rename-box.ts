import type { EditorView } from "@codemirror/view";
import { nameAround, type References } from "../common/refactoring.ts";
import { element } from "./dom.ts";
import { openPopup } from "./focus-popup.ts";

/**
 * Asks for a new name. It opens before the kernel has said what it `found`, so that keys that follow F2 at once go to
 * the box and not into the code. `rename` gives the reason if it fails.
 */
export function openRenameBox(
  view: EditorView,
  found: Promise<References | undefined>,
  rename: (name: string, isWanted: () => boolean) => Promise<string | undefined>,
): void {
  const { head } = view.state.selection.main;
  const { name = "", start = head } = nameAround(view.state.doc.toString(), head) ?? {};
  const input = element("input", { value: name, ariaLabel: "New name", autofocus: true, spellcheck: false });
  input.setAttribute("autocapitalize", "off");
  const status = element("small", { role: "status" }, "Enter to rename");
  const refuse = (reason: string): void => {
    status.textContent = reason;
    input.ariaInvalid = "true";
  };
  const close = openPopup(view, start, element("div", {}, input, status));
  input.select();

  let isSent = false;
  void found.then((references) => {
    if (isSent || !references) return;
    if (references.refusal) return refuse(references.refusal);
    status.textContent = `Enter to rename ${countOf(references, "place")}`;
  });
  input.onkeydown = async ({ key, isComposing }) => {
    if (key !== "Enter" || isComposing || input.readOnly) return;
    isSent = input.readOnly = true;
    const reason = await rename(input.value.trim(), () => input.isConnected);
    input.readOnly = false;
    if (!reason) return close();
    refuse(reason);
    input.focus();
  };
}

/** Such as "3 places in 2 cells". */
export function countOf({ places }: References, noun: string): string {
  const cells = new Set(places.map(({ cell }) => cell)).size;
  return `${places.length} ${noun}${places.length === 1 ? "" : "s"}${cells > 1 ? ` in ${cells} cells` : ""}`;
}

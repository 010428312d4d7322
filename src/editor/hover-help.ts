import { completionStatus } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { activateHover, hoverTooltip } from "@codemirror/view";
import { descriptionView } from "./description-view.ts";
import { helpKeys } from "./help-keys.ts";
import type { AskAt } from "./help-source.ts";

/** The type and documentation of the name under the pointer or, by a key, at the cursor. */
export function hoverHelp(ask: AskAt): Extension {
  const tooltip = hoverTooltip(
    async (view, position) => {
      const word = view.state.wordAt(position);
      const found = word && (await ask("hover", position));
      // No hover while the list of completions is open: the pointer often rests on the line that is being typed.
      if (!word || !found || completionStatus(view.state) === "active") return null;
      const dom = await descriptionView(found, view.state);
      return { pos: word.from, end: word.to, create: () => ({ dom }) };
    },
    { hideOnChange: true },
  );
  return [tooltip, helpKeys({ "Mod-i": (view) => (activateHover(view, view.state.selection.main.head, 1), true) })];
}

import type { Extension } from "@codemirror/state";
import { type Command, keymap } from "@codemirror/view";

export const KEY_SCOPE = "tsnb-help";

/** Keys that the page never sees if their command takes them, as Escape would also leave a cell. */
export function helpKeys(commands: Record<string, Command>): Extension {
  return keymap.of(
    Object.entries(commands).map(([key, command]) => ({
      key,
      scope: KEY_SCOPE,
      run: command,
      stopPropagation: true,
    })),
  );
}

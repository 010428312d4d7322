import { escapeHtml } from "../../common/text.ts";
import type { WidgetState } from "../../common/widget-protocol.ts";

const text = (value: unknown): string => escapeHtml(String(value));

/** A control as HTML that cannot be moved, for where there is no kernel. */
export function stillControl(name: string, state: WidgetState): string {
  const label = text(state.description);
  return name === "Button" ? `<button disabled>${label}</button>` : `<label>${label} ${fieldOf(name, state)}</label>`;
}

function fieldOf(name: string, { value, min, max, step, index, _options_labels: labels }: WidgetState): string {
  switch (name) {
    case "Dropdown":
      return `<select disabled><option>${text((labels as string[])[Number(index)])}</option></select>`;
    case "Checkbox":
      return `<input type="checkbox" disabled${value ? " checked" : ""}>`;
    case "Text":
      return `<input type="text" disabled value="${text(value)}">`;
    default: {
      const range = `min="${text(min)}" max="${text(max)}" step="${text(step)}" value="${text(value)}"`;
      return `<input type="range" disabled ${range}> ${text(value)}`;
    }
  }
}

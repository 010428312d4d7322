import type { NotebookPanel } from "@jupyterlab/notebook";
import { LabIcon, ToolbarButton } from "@jupyterlab/ui-components";
import { buttonLabel } from "../../editor/run-stale.ts";

/** The tooltip lists so many cells. */
const MAX_LISTED = 12;

/** Gives each button a name of its own, since a toolbar remembers the names of items that it has had. */
let buttons = 0;

const icon = new LabIcon({
  name: "tsnb:run-stale",
  svgstr: `<svg xmlns="http://www.w3.org/2000/svg" width="16" viewBox="0 0 24 24"><g class="jp-icon3" fill="#616161">
    <path d="M9.5 7.5v9l7-4.5z"/></g><circle class="jp-icon3" cx="12" cy="12" r="10" style="fill: none" stroke="#616161"
    stroke-width="2" stroke-dasharray="5 2.85"/></svg>`,
});

/** "Run stale cells" in a notebook's toolbar. While it is pointed at, the cells that it would run stand out. */
export class StaleButton {
  readonly #props = { icon, label: "", tooltip: "", noFocusOnClick: true, onClick(): void {} };
  readonly #button: ToolbarButton;

  constructor(panel: NotebookPanel, onClick: () => void) {
    this.#button = new ToolbarButton(Object.assign(this.#props, { onClick }));
    this.#button.addClass("tsnb-run-stale");
    this.show([]);
    for (const [event, isOn] of Object.entries({
      mouseenter: true,
      mouseleave: false,
      focusin: true,
      focusout: false,
    })) {
      this.#button.node.addEventListener(event, () => panel.content.toggleClass("tsnb-shows-plan", isOn));
    }
    const name = `tsnb-run-stale-${++buttons}`;
    if (!panel.toolbar.insertAfter("restart-and-run", name, this.#button)) {
      panel.toolbar.insertItem(0, name, this.#button);
    }
  }

  /** Takes a line for each cell that it would run. */
  show(lines: string[]): void {
    const more = lines.length > MAX_LISTED ? [`… and ${lines.length - MAX_LISTED} more`] : [];
    const label = buttonLabel(lines.length);
    const tooltip = [lines.length > 0 ? label : `${label}: none is stale`, ...lines.slice(0, MAX_LISTED), ...more].join(
      "\n",
    );
    if (tooltip === this.#props.tooltip) return;
    Object.assign(this.#props, { label, tooltip });
    this.#button.toggleClass("tsnb-has-stale", lines.length > 0);
    this.#button.update();
  }

  dispose(): void {
    this.#button.dispose();
  }
}

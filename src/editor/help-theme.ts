import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

/** CSS values, mostly the page's own variables, so that the help follows its theme. */
export type Palette = Record<
  "paper" | "ink" | "faint" | "line" | "accent" | "onAccent" | "codeFont" | "textFont",
  string
>;

export function helpTheme({ paper, ink, faint, line, accent, onAccent, codeFont, textFont }: Palette): Extension {
  return EditorView.theme({
    ".cm-tooltip": {
      background: paper,
      color: ink,
      border: `1px solid ${line}`,
      borderRadius: "4px",
      font: `13px/1.4 ${textFont}`,
    },
    ".cm-tooltip-hover, .cm-tooltip.tsnb-help": { maxWidth: "min(620px, 90vw)", boxSizing: "border-box" },
    ".cm-tooltip-section:not(:first-child)": { borderTop: `1px solid ${line}` },
    ".cm-tooltip.cm-completionInfo": { padding: "0", width: "300px" },
    ".tsnb-help": { maxHeight: "240px", overflow: "auto", padding: "6px 10px" },
    // It lies over the cell above, where it must not catch a click.
    ".tsnb-call": { pointerEvents: "none", maxHeight: "160px", overflow: "hidden" },
    ".tsnb-help pre": { margin: "0", font: `13px/1.4 ${codeFont}`, whiteSpace: "pre-wrap", overflowWrap: "anywhere" },
    ".tsnb-help code": { font: `12px ${codeFont}` },
    ".tsnb-help p, .tsnb-help p + pre": { margin: "6px 0 0" },
    ".tsnb-help a": { color: accent },
    ".tsnb-help small": { color: faint },
    ".tsnb-help mark": { background: "none", color: accent, fontWeight: "bold", textDecoration: "underline" },
    ".cm-tooltip.cm-tooltip-autocomplete > ul": {
      fontFamily: codeFont,
      maxWidth: "min(440px, 90vw)",
      maxHeight: "15em",
    },
    ".cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]": { background: accent, color: onAccent },
    ".cm-tooltip.cm-tooltip-autocomplete > ul > completion-section": { color: faint, borderColor: line, opacity: "1" },
    ".cm-completionDetail": { marginLeft: "0", fontStyle: "normal", opacity: "0.75" },
    ".cm-completionMatchedText": { textDecoration: "none", fontWeight: "bold" },
    ".tsnb-deprecated .cm-completionLabel": { textDecoration: "line-through" },
  });
}

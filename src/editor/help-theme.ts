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
    ".cm-tooltip-hover, .cm-tooltip.tsnb-help": { maxWidth: "min(620px, 100vw - 16px)", boxSizing: "border-box" },
    ".cm-tooltip-section:not(:first-child)": { borderTop: `1px solid ${line}` },
    ".cm-tooltip.cm-completionInfo": { padding: "0", width: "340px", whiteSpace: "normal" },
    // With no room beside the list, CodeMirror would lay it over the other matches.
    ":is(.cm-completionInfo-left-narrow, .cm-completionInfo-right-narrow)": {
      top: "100% !important",
      bottom: "auto !important",
    },
    ".cm-tooltip-above > :is(.cm-completionInfo-left-narrow, .cm-completionInfo-right-narrow)": {
      top: "auto !important",
      bottom: "100% !important",
    },
    ".tsnb-help, .cm-tooltip-lint": {
      maxHeight: "min(260px, 40vh)",
      boxSizing: "border-box",
      overflow: "auto",
      overflowWrap: "anywhere",
      overscrollBehavior: "contain",
    },
    ".tsnb-help": { padding: "6px 10px" },
    ".tsnb-call": { maxHeight: "min(180px, 30vh)" },
    ".tsnb-help :is(p, pre, ul, ol, blockquote, table, hr)": { margin: "6px 0 0" },
    ".tsnb-help :is(li, blockquote) > :first-child": { marginTop: "0" },
    ".tsnb-help pre": { font: `12px/1.4 ${codeFont}`, whiteSpace: "pre-wrap" },
    ".tsnb-help code, .tsnb-help pre:not(.tsnb-signature)": {
      background: `color-mix(in srgb, ${ink} 8%, transparent)`,
      borderRadius: "3px",
    },
    ".tsnb-help pre:not(.tsnb-signature)": { padding: "4px 6px" },
    ".tsnb-help code": { font: `12px ${codeFont}`, padding: "0 2px" },
    ".tsnb-help pre.tsnb-signature": { position: "relative", margin: "0", fontSize: "13px" },
    // So that a long one does not push the documentation out of sight.
    ".tsnb-signature:not(:last-child)": {
      maxHeight: "7.3em",
      overflow: "auto",
      paddingBottom: "0.3em",
      borderBottom: `1px solid ${line}`,
    },
    ".tsnb-help :is(ul, ol)": { paddingLeft: "20px" },
    ".tsnb-help blockquote": { paddingLeft: "8px", borderLeft: `3px solid ${line}` },
    ".tsnb-help table": { borderCollapse: "collapse", overflowWrap: "normal" },
    ".tsnb-help :is(th, td)": { padding: "2px 6px", border: `1px solid ${line}`, textAlign: "left" },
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

import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Palette } from "./help-theme.ts";

export function refactoringTheme({ paper, ink, faint, accent, onAccent, codeFont }: Palette): Extension {
  return EditorView.theme({
    ".tsnb-popup": { maxWidth: "min(560px, 100vw - 16px)", boxSizing: "border-box", padding: "4px", outline: "none" },
    ".tsnb-popup > small": { display: "block", padding: "2px 6px", color: faint, fontSize: "12px" },
    ".tsnb-popup [aria-invalid] + small": { color: ink, fontWeight: "bold" },
    ".tsnb-popup [role=menu]": { maxHeight: "min(240px, 35vh)", overflow: "auto" },
    ".tsnb-popup input": {
      boxSizing: "border-box",
      width: "100%",
      minWidth: "220px",
      padding: "3px 6px",
      border: `1px solid ${accent}`,
      outline: "none",
      background: paper,
      color: ink,
      font: `13px ${codeFont}`,
    },
    ".tsnb-fixes": { padding: "4px" },
    "button.tsnb-choice": {
      all: "unset",
      display: "block",
      boxSizing: "border-box",
      width: "100%",
      padding: "3px 6px",
      borderRadius: "3px",
      overflowWrap: "anywhere",
      cursor: "pointer",
    },
    ".tsnb-fixes button.tsnb-choice": { color: accent },
    "button.tsnb-choice:hover": { background: `color-mix(in srgb, ${accent} 15%, transparent)` },
    "button.tsnb-choice:focus": { background: accent, color: onAccent, outline: "none" },
    ".tsnb-choice small": { display: "inline-block", minWidth: "8em", fontSize: "12px" },
    ".tsnb-choice code": { font: `12px ${codeFont}` },
    ".tsnb-choice b": { textDecoration: "underline" },
  });
}

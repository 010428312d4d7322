import type { Palette } from "../../editor/help-theme.ts";
import { NotebookHelp } from "../../editor/notebook-help.ts";
import type { Member, PageSession } from "./page-session.ts";

const PALETTE: Palette = {
  paper: "var(--paper)",
  ink: "var(--ink)",
  faint: "var(--faint)",
  line: "var(--line)",
  accent: "var(--blue)",
  onAccent: "var(--paper)",
  codeFont: "var(--mono)",
  textFont: "system-ui, sans-serif",
};

/** It asks nothing until a cell is edited or pointed at, so a page that is only read loads no compiler. */
export function helpFor(session: PageSession): NotebookHelp {
  const find = (id: string): Member | undefined => [...session.members].find((member) => member.id === id);
  return (session.help ??= new NotebookHelp(
    {
      cells: async () =>
        ((await [...session.members][0]?.neighbours()) ?? []).map(({ id, code }) => ({ id, text: code })),
      ask: (topic, question) => session.ask(topic, question),
      editable: (id) => find(id)?.editable,
      reveal: (id, offset) => find(id)?.focusAt(offset),
    },
    PALETTE,
  ));
}

import { describeCall, describeName } from "../../checker/inspection.ts";
import type { Description } from "../../common/editor-help.ts";
import type { MimeBundle } from "../../common/outputs.ts";
import { findCommand, synopsis } from "../commands/command-table.ts";
import { describeInChart } from "./in-chart.ts";
import { type Draft, type Editing, examineDraft } from "./draft.ts";

/** Describes the command or the name at the cursor. */
export async function hover(notebook: Editing, draft: Draft): Promise<Description | undefined> {
  const line = draft.commands.find(({ start, end }) => start <= draft.cursor && draft.cursor <= end);
  const command = line && findCommand(line.name);
  if (command) return { signature: synopsis(command).join("\n"), documentation: command.help };
  return (await describeInChart(notebook, draft)) ?? examineDraft(draft, describeName);
}

/** The same or, failing that, the call that the cursor is in. */
export async function inspect(notebook: Editing, draft: Draft): Promise<MimeBundle | undefined> {
  const found = (await hover(notebook, draft)) ?? (await examineDraft(draft, describeCall))?.whole;
  return (
    found && {
      "text/plain": `${found.signature}\n\n${found.documentation}`.trim(),
      "text/markdown": `\`\`\`typescript\n${found.signature}\n\`\`\`\n\n${found.documentation}`.trim(),
    }
  );
}

import type { MimeBundle } from "../../common/outputs.ts";
import { inspectAt, type Inspection } from "../../checker/inspection.ts";
import { findCommand, synopsis } from "../commands/command-table.ts";
import { draft, type DraftRequest, type Editing } from "./draft.ts";

export async function inspect(
  notebook: Editing,
  request: DraftRequest,
  cursor: number,
): Promise<MimeBundle | undefined> {
  const { commands, code, examine } = await draft(notebook, request);
  const line = commands.find(({ start, end }) => start <= cursor && cursor <= end);
  const command = line && findCommand(line.name);
  if (command) return toBundle({ signature: synopsis(command).join("\n"), documentation: command.help });
  const found = await examine((service, file) => inspectAt(service, file, code.toEdited(cursor)), {
    isDocumented: true,
  });
  return found && toBundle(found);
}

function toBundle({ signature, documentation }: Inspection): MimeBundle {
  return {
    "text/plain": `${signature}\n\n${documentation}`.trim(),
    "text/markdown": `\`\`\`typescript\n${signature}\n\`\`\`\n\n${documentation}`.trim(),
  };
}

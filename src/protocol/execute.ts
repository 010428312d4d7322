import { RECORD_KEY, type VersionRecord } from "../common/version-record.ts";
import { field } from "./fields.ts";
import type { Content, Message, Respond } from "./messages.ts";
import { errorContent } from "./output-messages.ts";
import type { RequestContext } from "./request-context.ts";

export async function execute(
  session: RequestContext,
  { content, header, metadata }: Message,
  respond: Respond,
): Promise<Content> {
  const code = field(content, "code", "string");
  const silent = field(content, "silent", "boolean", false);
  const expressions = field(content, "user_expressions", "object", {});
  const isStored = !silent && field(content, "store_history", "boolean", true);
  const entry = { count: session.history.length + (isStored ? 1 : 0), input: code, output: null as string | null };
  if (isStored) session.history.push(entry);

  const reply = { execution_count: entry.count };
  if (!silent) session.publish({ type: "execute_input", content: { code, ...reply } }, header);
  const label = isStored ? `In[${entry.count}]` : "In[ ]";
  const origin = session.originOf({ header, count: entry.count, silent });
  const cellId = typeof metadata.cellId === "string" ? metadata.cellId : undefined;
  const deletedCells = Array.isArray(metadata.deletedCells) ? metadata.deletedCells.map(String) : [];
  const ask = field(content, "allow_stdin", "boolean", true) ? session.questions.asker(header, respond) : undefined;
  const { failure, result } = await session.engine.execute({
    text: code,
    label,
    origin,
    ask,
    cellId,
    deletedCells,
    isSilent: silent,
  });
  const packages = session.engine.versions.used;
  if (Object.keys(packages).length > 0) {
    Object.assign(reply, { [RECORD_KEY]: { format: 1, packages } satisfies VersionRecord });
  }
  if (failure) return { status: "error", ...reply, ...errorContent(failure) };
  if (typeof result?.data["text/plain"] === "string") entry.output = result.data["text/plain"];

  const values: [string, Content][] = [];
  for (const [name, expression] of Object.entries(expressions)) {
    const quiet = session.originOf({ header, count: entry.count, silent: true });
    const { failure, result } = await session.engine.evaluate({ text: String(expression), label: name, origin: quiet });
    const shown = result ?? { data: { "text/plain": "undefined" }, metadata: {} };
    values.push([name, failure ? { status: "error", ...errorContent(failure) } : { status: "ok", ...shown }]);
  }
  return { status: "ok", ...reply, payload: [], user_expressions: Object.fromEntries(values) };
}

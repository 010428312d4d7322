import { EDITOR_FEATURE, EDITOR_REQUEST } from "../common/editor-help.ts";
import type { CommEvent } from "../common/outputs.ts";
import { VERSION } from "../common/version.ts";
import { VIEW_REQUEST, type ViewQuestion } from "../common/views.ts";
import { answerEditor, complete, inspect } from "./editing.ts";
import { execute } from "./execute.ts";
import { field } from "./fields.ts";
import { queryHistory } from "./input-history.ts";
import { type Content, type Message, PROTOCOL_VERSION, type Respond } from "./messages.ts";
import type { RequestContext } from "./request-context.ts";

/** What a handler returns is the reply's content, with a status of `ok` unless it gives another. */
type Handler = (
  session: RequestContext,
  request: Message,
  respond: Respond,
) => Content | void | Promise<Content | void>;

export const handlers: Record<string, Handler> = {
  execute_request: execute,

  kernel_info_request: ({ engine }) => ({
    protocol_version: PROTOCOL_VERSION,
    implementation: "tsnb",
    implementation_version: VERSION,
    language_info: {
      name: "typescript",
      version: engine.languageVersion,
      mimetype: "text/typescript",
      file_extension: ".ts",
      pygments_lexer: "typescript",
      codemirror_mode: "typescript",
    },
    banner: `tsnb ${VERSION}, TypeScript ${engine.languageVersion}`,
    help_links: [],
    debugger: true,
    supported_features: ["debugger"],
    [EDITOR_FEATURE]: 1,
  }),

  complete_request: complete,

  inspect_request: inspect,

  [EDITOR_REQUEST]: answerEditor,

  async [VIEW_REQUEST]({ engine }, { content }) {
    const question = field(content, "question", "object") as unknown as ViewQuestion;
    return { ...(await engine.askView({ id: field(content, "id", "string"), question })) };
  },

  is_complete_request: ({ engine }, { content }) => ({ ...engine.isComplete(field(content, "code", "string")) }),

  history_request: ({ history }, { content }) => ({ history: queryHistory(history, content) }),

  comm_info_request({ engine }, { content }) {
    const wanted = field(content, "target_name", "string", "");
    const comms = [...engine.comms].filter(([, target]) => !wanted || target === wanted);
    return { comms: Object.fromEntries(comms.map(([id, target]) => [id, { target_name: target }])) };
  },

  comm_open: passToComm("open"),

  comm_msg: passToComm("message"),

  comm_close: passToComm("close"),

  async debug_request(session, { header, content }) {
    const request = {
      type: "request",
      seq: field(content, "seq", "number", 0),
      command: field(content, "command", "string"),
      arguments: field(content, "arguments", "object", {}),
    };
    return {
      ...(await session.engine.debug(request, (event) =>
        session.publish({ type: "debug_event", content: { ...event } }, header),
      )),
    };
  },

  interrupt_request: (session) => session.interrupt(),

  shutdown_request: (_session, { content }) => ({ restart: field(content, "restart", "boolean", false) }),
};

function passToComm(action: CommEvent["action"]): Handler {
  return (session, { header, content, metadata, buffers }) => {
    const id = field(content, "comm_id", "string");
    const target = field(content, "target_name", "string", "");
    const data = field(content, "data", "object", {});
    const event = { action, id, target, data, metadata, buffers: buffers.map((buffer) => new Uint8Array(buffer)) };
    return session.engine.comm(event, session.originOf({ header, count: 0, silent: false }));
  };
}

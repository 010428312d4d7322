import { VERSION } from "../common/version.ts";
import { complete, inspect } from "./editing.ts";
import { execute } from "./execute.ts";
import { field } from "./fields.ts";
import { queryHistory } from "./history.ts";
import { type Content, type Message, PROTOCOL_VERSION } from "./messages.ts";
import type { Respond, Session } from "./session.ts";

/** What a handler returns is the reply's content, with a status of `ok` unless it gives another. */
type Handler = (session: Session, request: Message, respond: Respond) => Content | void | Promise<Content | void>;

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
    debugger: false,
  }),

  complete_request: complete,

  inspect_request: inspect,

  is_complete_request: ({ engine }, { content }) => ({ ...engine.isComplete(field(content, "code", "string")) }),

  history_request: ({ history }, { content }) => ({ history: queryHistory(history, content) }),

  comm_info_request: () => ({ comms: {} }),

  shutdown_request: (_session, { content }) => ({ restart: field(content, "restart", "boolean", false) }),
};

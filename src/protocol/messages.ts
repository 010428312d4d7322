import { randomId } from "../common/id.ts";

export const PROTOCOL_VERSION = "5.4";

export type Channel = "shell" | "control" | "stdin" | "iopub";

export type Content = Record<string, unknown>;

export interface Header {
  msg_id: string;
  msg_type: string;
  session: string;
  username?: string;
  date?: string;
  version?: string;
}

export interface Message {
  channel: Channel;
  header: Header;
  parent_header: Partial<Header>;
  metadata: Content;
  content: Content;
  buffers: Uint8Array[];
  /** Why a transport has left out all but the header. The sender is told so. */
  refusal?: string;
}

/** What a message says, as opposed to where it goes. */
export interface Body {
  type: string;
  content: Content;
  metadata?: Content;
  buffers?: Uint8Array[];
}

/** Sends to the client that made a request. */
export type Respond = (message: Message) => void;

export type Composer = (channel: Channel, body: Body, parent: Partial<Header>) => Message;

/** Makes the messages of one kernel. */
export function createComposer(): Composer {
  const session = randomId();
  let count = 0;
  return (channel, { type, content, metadata = {}, buffers = [] }, parent) => ({
    channel,
    header: {
      msg_id: `${session}_${++count}`,
      msg_type: type,
      session,
      username: "tsnb",
      date: new Date().toISOString(),
      version: PROTOCOL_VERSION,
    },
    parent_header: parent,
    metadata,
    content,
    buffers,
  });
}

/** One value in several formats, keyed by MIME type. */
export type MimeBundle = Record<string, unknown>;

export type StreamName = "stdout" | "stderr";

export interface Shown {
  data: MimeBundle;
  metadata: Record<string, unknown>;
}

export interface Failure {
  name: string;
  message: string;
  traceback: string[];
}

export interface CommEvent {
  action: "open" | "message" | "close";
  id: string;
  target: string;
  data: Record<string, unknown>;
  metadata: Record<string, unknown>;
  buffers: Uint8Array[];
}

export type KernelOutput =
  | { kind: "stream"; name: StreamName; text: string }
  | ({ kind: "result" } & Shown)
  | ({ kind: "display" | "update"; id?: string } & Shown)
  | { kind: "clear"; wait: boolean }
  | ({ kind: "comm" } & CommEvent)
  | ({ kind: "error" } & Failure);

/**
 * Says which request an output answers. The engine's caller makes it up and gets it back unread, so output that
 * arrives long after its cell needs no table of past requests.
 */
export type Origin = string;

/** How the id starts of the display that tells what is being fetched. A saved page leaves that out. */
export const PROGRESS_LINE = "progress-";

export function isProgressLine(displayId: string | undefined): boolean {
  return displayId?.startsWith(PROGRESS_LINE) ?? false;
}

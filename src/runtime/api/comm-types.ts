export type CommListener = (data: Record<string, unknown>, buffers: Uint8Array[]) => unknown;

/** A two-way channel to the front end, in Jupyter's comm protocol. */
export interface Comm {
  readonly id: string;
  readonly target: string;
  send(data: object, buffers?: readonly (ArrayBuffer | ArrayBufferView)[]): void;
  /** Returns a function that removes the listener. */
  on(event: "message" | "close", listener: CommListener): () => void;
  close(data?: object): void;
}

export interface Comms {
  /** Opens a comm to a target that the front end has registered. */
  open(target: string, data?: object, buffers?: readonly (ArrayBuffer | ArrayBufferView)[]): Comm;
  /** Accepts comms that the front end opens to `target`. Those to any other target are closed. */
  accept(target: string, listener: (comm: Comm, data: Record<string, unknown>, buffers: Uint8Array[]) => unknown): void;
}

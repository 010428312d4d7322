import { session } from "../session/api-session.ts";
import type { Comms } from "./comm-types.ts";

export const comms: Comms = {
  open: (target, data, buffers) => session().comms.open(target, { data, buffers }),
  accept: (target, listener) => session().comms.accept(target, listener),
};

import type { Platform } from "../../common/platform.ts";
import { BUILTINS, STAND_INS } from "./shims/shim-names.ts";

/** What decides which file an import means in a browser. */
export const BROWSER_TRAITS = {
  target: "browser",
  description: "a browser",
  builtins: [...BUILTINS, ...STAND_INS],
  standIns: STAND_INS,
  conditions: ["worker", "module"],
} satisfies Partial<Platform>;

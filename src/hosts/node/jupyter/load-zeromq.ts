import { createRequire } from "node:module";
import type * as ZeroMQ from "zeromq";
import { messageOf, UserError } from "../../../common/errors.ts";

const SERVED = "Linux (glibc or musl) and macOS on x64 and arm64, and Windows on x64, arm64 and ia32";

/** It is a native addon, and only the Jupyter kernel needs it. */
export function loadZeromq(): typeof ZeroMQ {
  try {
    return createRequire(import.meta.url)("zeromq") as typeof ZeroMQ;
  } catch (error) {
    const system = `${process.platform} ${process.arch}, Node ${process.versions.node}`;
    const cause = messageOf(error).split("\n")[0];
    throw new UserError(
      `the Jupyter kernel needs the package zeromq, which does not load here (${system}): ${cause}. ` +
        `It comes built for ${SERVED}. On those, install tsnb again; elsewhere, build it with "npm rebuild zeromq" ` +
        "in tsnb's package folder, which needs CMake and a C++ compiler. tsnb's other commands work without it.",
    );
  }
}

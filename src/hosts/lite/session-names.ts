import type { Session } from "@jupyterlab/services";
import { randomId } from "../../common/id.ts";
import { KERNEL_NAME } from "../../common/version.ts";

/**
 * JupyterLite hands out a running session if its name is the same, whatever its folder, and takes a name's colon for the
 * end of a drive's. So ours start under a name that is neither, and get their own afterwards.
 */
export function startUnderOtherNames(sessions: Session.IManager): void {
  const startNew = sessions.startNew.bind(sessions);
  sessions.startNew = async (options, connecting) => {
    if (options.kernel?.name !== KERNEL_NAME) return startNew(options, connecting);
    const session = await startNew({ ...options, name: randomId() }, connecting);
    await session.setName(options.name);
    return session;
  };
}

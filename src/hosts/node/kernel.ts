import { Session } from "../../protocol/session.ts";
import { readConnection } from "./connection.ts";
import { createPlatform } from "./platform.ts";
import { bindSockets } from "./sockets.ts";

/** Serves one notebook over ZeroMQ until it is told to shut down. */
export async function serveKernel(connectionFile: string, dist: URL): Promise<void> {
  const sockets = await bindSockets(readConnection(connectionFile));
  const close = (): void => {
    session.engine.dispose();
    void sockets.close().then(() => process.exit(0));
  };
  const session = new Session(createPlatform(dist, process.cwd()), { publish: sockets.publish, close });
  sockets.listen((request, respond) => session.receive(request, respond));
  process.on("SIGTERM", close);
}

import { existsSync } from "node:fs";
import type { DebugProtocol } from "@vscode/debugprotocol";
import { type Backend, Connection } from "../../../client/connection.ts";
import { messageOf, UserError } from "../../../common/errors.ts";
import { connect, type Packet, type Peer } from "../../../common/rpc.ts";
import { RECORD_KEY, type RecordedPackages, type VersionRecord } from "../../../common/version-record.ts";
import type { Message } from "../../../protocol/messages.ts";
import type { Services } from "../../../protocol/services.ts";
import { spawnGroup } from "../../node/processes/process-group.ts";
import { findNode } from "./find-node.ts";
import { type ExtensionSide, fromWire, type KernelSide, toWire } from "./kernel-wire.ts";

export interface KernelSettings {
  /** The path of the built kernel-main.ts. */
  entry: string;
  directory: string;
  /** The user's choice of Node, or nothing. */
  node: string;
  /** Gives the notebook's record of versions, if it has one. */
  record(): unknown;
  /** Gets the versions that have been used so far, after a run. */
  onUsed(packages: RecordedPackages): void;
  log(text: string): void;
  /** Gets a sentence for people when the kernel does not start, or ends unasked. */
  onLoss(explanation: string): void;
}

export interface SpawnedKernel {
  /** Closing it ends the process, and all that it has started. */
  connection: Connection;
  variables(reference: number): Promise<DebugProtocol.Variable[]>;
}

/** Starts a kernel in a process of its own, so that neither its work nor its crash reaches other extensions. */
export function spawnKernel({ entry, directory, node, record, onUsed, log, onLoss }: KernelSettings): SpawnedKernel {
  let peer: Peer<KernelSide>;
  let isOver = false;
  const lose = (explanation: string): void => {
    if (!isOver) onLoss(explanation);
    isOver = true;
    void connection.close();
  };

  async function start(receive: (message: Message) => void): Promise<Backend> {
    if (!existsSync(directory)) throw new UserError(`the notebook's folder ${directory} is gone`);
    const { path, env } = await findNode(node, directory);
    log(`Starting a kernel in ${directory}, on ${path}\n`);
    const stdio = ["ignore", "ignore", "pipe", "ipc"] as const;
    const { child, kill } = spawnGroup(path, [entry], { cwd: directory, env, stdio: [...stdio] });
    peer = connect<ExtensionSide, KernelSide>((packet) => void child.send(packet, () => {}), {
      receive(message) {
        const used = message.header.msg_type === "execute_reply" && message.content[RECORD_KEY];
        if (used) onUsed((used as VersionRecord).packages);
        receive(fromWire<Message>(message));
      },
    });
    child.stderr?.setEncoding("utf8").on("data", log);
    child.on("message", (packet: Packet) => peer.receive(packet));
    child.on("error", (error) => lose(`The kernel could not start: ${error.message}.`));
    child.on("exit", (code, signal) => {
      const cause = signal ? `it was killed by ${signal}` : `it exited with code ${code}`;
      lose(`The kernel has crashed: ${cause}. Its variables are gone, and the next run starts a new one.`);
    });
    const serve =
      (name: keyof Services) =>
      (...args: unknown[]): Promise<never> =>
        peer.call("serve", { name, args, record: record() }) as Promise<never>;
    const names = ["complete", "inspect", "askEditor", "askView", "isComplete", "set", "get"] as const;
    return {
      services: Object.fromEntries(names.map((name) => [name, serve(name)])) as unknown as Services,
      send: (message) =>
        peer.notify("receive", toWire({ ...message, metadata: { ...message.metadata, [RECORD_KEY]: record() } })),
      dispose() {
        isOver = true;
        kill();
      },
    };
  }

  const connection: Connection = new Connection((receive) =>
    start(receive).catch((error: unknown) => {
      lose(`The kernel could not start: ${messageOf(error)}.`);
      throw error;
    }),
  );
  // This is what makes it warm up.
  connection.send({ type: "kernel_info_request", content: {} });
  return { connection, variables: (reference) => connection.use(() => peer.call("variables", reference)) };
}

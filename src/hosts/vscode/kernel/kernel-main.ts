/** The entry point of a notebook's kernel. The extension starts it in the notebook's folder. */
import type { DebugProtocol } from "@vscode/debugprotocol";
import { connect, type Packet } from "../../../common/rpc.ts";
import type { Message } from "../../../protocol/messages.ts";
import { servicesOf } from "../../../protocol/services.ts";
import { Session } from "../../../protocol/session.ts";
import { saveBytecodeSoon } from "../../node/cached-compiler.ts";
import { createNodePlatform } from "../../node/node-platform.ts";
import { type ExtensionSide, fromWire, type KernelSide, toWire } from "./kernel-wire.ts";

const extension = connect<KernelSide, ExtensionSide>((packet) => void process.send?.(packet, () => {}), {
  receive: (message) => session.receive(fromWire<Message>(message), send),
  async serve({ name, args, record }) {
    if (record !== undefined) await session.engine.versions.take(record);
    return Reflect.apply(services[name], services, args);
  },
  variables: listVariables,
});
const platform = createNodePlatform(new URL("../", import.meta.url), process.cwd());
const session = new Session(platform, { publish: send, close, warmed: saveBytecodeSoon });
const services = servicesOf(session);

process.on("message", (packet: Packet) => extension.receive(packet)).on("disconnect", close);
// A fault of ours in one request is no reason to lose the notebook.
process.on("uncaughtException", (error) => console.error(`internal error: ${error.stack}`));

function send(message: Message): void {
  extension.notify("receive", toWire(message));
}

function close(): void {
  session.engine.dispose();
  process.exit(0);
}

/** The debugger lists them without being turned on. */
async function listVariables(variablesReference: number): Promise<DebugProtocol.Variable[]> {
  const command = variablesReference ? "variables" : "inspectVariables";
  const request = { type: "request", seq: 0, command, arguments: { variablesReference } };
  const { success, message, body } = await session.engine.debug(request, () => {});
  if (!success) throw new Error(message);
  return body.variables;
}

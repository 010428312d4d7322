import type { EngineCalls } from "../../common/contract.ts";
import type { Peer } from "../../common/rpc.ts";
import type { Agent } from "../../debugger/agent/agent.ts";
import type { AgentHost } from "../../debugger/agent/agent-host.ts";
import type { Order } from "../../debugger/orders.ts";
import { image } from "../api/media.ts";
import { isImage } from "../display/bytes.ts";
import { render } from "../display/render.ts";
import type { Loader } from "../loading/loader.ts";
import type { Outbox } from "../session/outbox.ts";
import { compile } from "./evaluate.ts";
import { ScriptVariables } from "./variables.ts";

// Taken now, because user code may replace it.
const { parse } = JSON;

/** Loads the debugger's agent, and gives it its ways into this runtime. */
export async function startAgent(
  engine: Peer<EngineCalls>,
  loader: Loader,
  outbox: Outbox,
  api: object,
): Promise<Agent> {
  const { host, guard } = loader;
  const agentHost: AgentHost = {
    api,
    isProxy: host.isProxy,
    setDetours: (detours) => void (guard.detours = detours),
    report(report) {
      outbox.makeWay();
      engine.notify("debugged", report);
    },
    takeOrders: (after, waits) => parse(host.askBlocking({ after, waits })) as Order[],
    obstacleToPausing: () => host.obstacleToPausing?.(),
    checkForStop: () => guard.poll(),
    notebook: () => new ScriptVariables().variables,
    evaluateBeside(script, context) {
      const { result } = context;
      context.result = undefined;
      // It waits for nothing, so it has ended on return. If it failed, as on a full stack, it has left no result.
      compile(script)(context, guard).catch(() => {});
      const made = context.result;
      context.result = result;
      return made;
    },
    render: (value) => render(value instanceof Uint8Array && isImage(value) ? image(value) : value),
  };
  const { Agent } = await import("../../debugger/agent/agent.ts");
  return (guard.debug = new Agent(agentHost));
}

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
import { ScriptContext } from "./script.ts";
import { replaceValue, ScriptVariables } from "./variables.ts";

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
    replace: replaceValue,
    report(report) {
      outbox.makeWay();
      engine.notify("debugged", report);
    },
    takeOrders: (after, waits) => parse(host.askBlocking({ after, waits })) as Order[],
    obstacleToPausing: () => host.obstacleToPausing?.(),
    checkForStop: () => guard.poll(),
    notebook: () => new ScriptVariables().variables,
    async evaluate(script) {
      const context = new ScriptContext(loader, script);
      await loader.evaluate(script, context, guard);
      return context;
    },
    importModule: (path) => loader.import(path, path, false),
    render: (value) => render(value instanceof Uint8Array && isImage(value) ? image(value) : value),
  };
  const { Agent } = await import("../../debugger/agent/agent.ts");
  return (guard.debug = new Agent(agentHost));
}

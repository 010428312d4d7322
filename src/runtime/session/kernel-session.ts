import type { EngineCalls } from "../../common/contract.ts";
import type { Peer } from "../../common/rpc.ts";
import { CommHub } from "./comm-hub.ts";
import type { Guard } from "../execution/guard.ts";
import type { RuntimeHost } from "../host.ts";
import type { HeldViews } from "./held-views.ts";
import type { Leftovers } from "./leftovers.ts";
import type { Outbox } from "./outbox.ts";
import type { PageLine, ApiSession } from "./api-session.ts";

export interface SessionParts {
  host: RuntimeHost;
  engine: Peer<EngineCalls>;
  guard: Guard;
  outbox: Outbox;
  leftovers: Leftovers;
  widgets: ApiSession["widgets"];
  views: HeldViews;
  report(error: unknown): void;
  addTest: ApiSession["addTest"];
}

export function createKernelSession({
  host,
  engine,
  guard,
  outbox,
  leftovers,
  widgets,
  views,
  report,
  addTest,
}: SessionParts): ApiSession {
  const comms = new CommHub();
  return {
    inspect: host.inspect,
    format: host.format,
    values: host.values,
    page: createPageLine(host, comms),
    comms,
    widgets,
    addTest,
    run: () => guard.run,
    emit(output, run = guard.run) {
      const isComm = "kind" in output && output.kind === "comm";
      if (run.sink && !isComm) run.sink(output);
      else outbox.post(output, run.origin);
    },
    ask(question) {
      outbox.makeWay();
      return engine.call("ask", { ...question, run: guard.run.id });
    },
    bind(listener) {
      const { run } = guard;
      const fail = (error: unknown): void => void (run.isStopped || guard.within(run, () => report(error)));
      return (...args) => {
        try {
          const result = guard.within(run, () => listener(...args));
          if (result instanceof Promise) result.catch(fail);
        } catch (error) {
          fail(error);
        }
      };
    },
    onReplaced: (release) => leftovers.add(guard.run, release),
    views: {
      hold: (view) => views.hold(view, guard.run.id, (release) => leftovers.add(guard.run, release)),
      isProxy: host.isProxy,
    },
    drawChart(spec, isLite) {
      const drawing = import("../display/vega-picture.ts").then(({ drawVegaPicture }) => drawVegaPicture(spec, isLite));
      // What is wrong with a chart is for its renderer to say.
      return drawing.catch(() => undefined);
    },
    within: (run, action) => guard.within(run, action),
    divert: (sink, action) => guard.within(Object.create(guard.run, { sink: { value: sink } }), action),
  };
}

/** A worker shares its page's origin, and so a broadcast channel. A server's page opens a comm. */
function createPageLine({ pageAddress: address }: RuntimeHost, comms: CommHub): PageLine {
  return {
    address,
    listen(receive) {
      if (!address.channel) return comms.serve("tsnb.page", (comm, data) => receive(data, comm.send));
      const channel = new BroadcastChannel(address.channel);
      channel.onmessage = ({ data }) => receive(data, (message) => channel.postMessage(message));
    },
  };
}

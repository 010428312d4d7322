import type { Socket, Writable } from "zeromq";
import { deferred } from "../../../common/deferred.ts";
import { messageOf, UserError } from "../../../common/errors.ts";
import { createQueue } from "../../../common/queue.ts";
import type { Message, Respond } from "../../../protocol/messages.ts";
import type { ConnectionFile } from "./connection-file.ts";
import { loadZeromq } from "./load-zeromq.ts";
import { Wire } from "./wire.ts";

/** How long IOPub messages are held for a first subscriber, from the first request on. */
const SUBSCRIBER_WAIT_MS = 3000;

export interface Sockets {
  publish(message: Message): void;
  listen(receive: (request: Message, respond: Respond) => void): void;
  /** Sends what is queued, then closes. */
  close(): Promise<void>;
}

export function log(text: string): void {
  console.error(`tsnb: ${text}`);
}

export async function bindSockets({ key, algorithm, addresses }: ConnectionFile): Promise<Sockets> {
  const { Reply, Router, XPublisher } = loadZeromq();
  const wire = new Wire(key, algorithm);
  // With no high-water mark, ZeroMQ queues for a slow client rather than dropping.
  const options = { linger: 1000, sendHighWaterMark: 0, ipv6: /^\w+:\/\/[^:]*:[^:]*:/.test(addresses.shell) };
  const routers = { shell: new Router(options), control: new Router(options), stdin: new Router(options) };
  const iopub = new XPublisher(options);
  const hb = new Reply(options);
  const all = { ...routers, iopub, hb };
  for (const name of Object.keys(all) as (keyof typeof all)[]) {
    await all[name].bind(addresses[name]).catch((error: unknown) => {
      throw new UserError(`cannot listen on ${addresses[name]}: ${messageOf(error)}`);
    });
  }

  // A client's first request can arrive before its subscription does, and what is published between would be lost.
  const subscribed = deferred<void>();
  void iopub.receive().then(() => subscribed.resolve(), subscribed.resolve);
  let subscriberTimer: NodeJS.Timeout | undefined;
  const senders = {
    shell: createSender(routers.shell),
    control: createSender(routers.control),
    stdin: createSender(routers.stdin),
    iopub: createSender(iopub, subscribed.promise),
  };
  const send = (identities: Buffer[], message: Message): void =>
    senders[message.channel].send(wire.encode({ identities, message }));

  void (async () => {
    for await (const ping of hb) await hb.send(ping);
  })();

  return {
    publish: (message) => send([Buffer.from(message.header.msg_type)], message),
    listen(receive) {
      for (const channel of ["shell", "control", "stdin"] as const) {
        void (async () => {
          for await (const frames of routers[channel]) {
            try {
              const { identities, message } = wire.decode(channel, frames);
              if (message.refusal) log(`refused a message on ${channel}: ${message.refusal}`);
              subscriberTimer ??= setTimeout(subscribed.resolve, SUBSCRIBER_WAIT_MS);
              receive(message, (reply) => send(identities, reply));
            } catch (error) {
              log(`dropped a message on ${channel}: ${messageOf(error)}`);
            }
          }
        })();
      }
    },
    async close() {
      subscribed.resolve();
      await Promise.all(Object.values(senders).map((sender) => sender.flushed()));
      for (const socket of Object.values(all)) socket.close();
    },
  };
}

interface Sender {
  send(frames: Uint8Array[]): void;
  /** Resolves once all that was given so far has been sent. */
  flushed(): Promise<void>;
}

/** A socket takes one `send` at a time. */
function createSender(socket: Socket & Writable, opened?: Promise<void>): Sender {
  const inTurn = createQueue();
  void inTurn(() => opened);
  return {
    send(frames) {
      inTurn(() => (socket.closed ? undefined : socket.send(frames))).catch((error: unknown) =>
        log(`could not send a message: ${messageOf(error)}`),
      );
    },
    flushed: () => inTurn(() => {}),
  };
}

import { test as base } from "@playwright/test";
import { createNodePlatform } from "../../src/hosts/node/node-platform.ts";
import { Session } from "../../src/protocol/session.ts";
import { Client } from "./client.ts";
import { DIST } from "./environment.ts";
import { kernelFixtures } from "./fixtures.ts";

/** The engine and protocol from source, in this process, with no sockets. */
export class InProcessClient extends Client {
  constructor(folder) {
    super();
    this.folder = folder;
    this.start();
  }

  start() {
    const publish = (message) => this.receive(message);
    this.session = new Session(createNodePlatform(DIST, this.folder), { publish, close: () => this.close() });
  }

  send(message) {
    this.session.receive(message, (reply) => this.receive(reply));
  }

  interrupt() {
    return this.request("interrupt_request", {}, { channel: "control" });
  }

  restart() {
    this.close();
    this.start();
  }

  close() {
    this.session.engine.dispose();
  }
}

export const test = base.extend(kernelFixtures((folder) => new InProcessClient(folder)));

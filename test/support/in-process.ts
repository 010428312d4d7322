import { test as base } from "@playwright/test";
import { createNodePlatform } from "../../src/hosts/node/node-platform.ts";
import { Session } from "../../src/protocol/session.ts";
import { Client } from "./client.ts";
import { DIST } from "./environment.ts";
import { kernelFixtures } from "./fixtures.ts";

/** The engine and protocol from source, in this process, with no sockets. */
export class InProcessClient extends Client {
  /** `overrides` replace members of the platform. */
  constructor(folder, overrides = {}) {
    super();
    this.folder = folder;
    this.overrides = overrides;
    this.start();
  }

  start() {
    const publish = (message) => this.receive(message);
    this.session = new Session(
      { ...createNodePlatform(DIST, this.folder), ...this.overrides },
      { publish, close: () => this.close() },
    );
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

export const test = base.extend(kernelFixtures((folder, overrides) => new InProcessClient(folder, overrides)));

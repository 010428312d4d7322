import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { Request } from "zeromq";
import { test } from "../support/jupyter.ts";

test("the heartbeat beats while a cell is busy", async ({ kernel }) => {
  const { ip, hb_port } = JSON.parse(readFileSync(kernel.connection, "utf8"));
  void kernel.run("console.log('busy'); for (;;);");
  await kernel.next(({ content }) => content.text === "busy\n");
  const heart = new Request();
  heart.connect(`tcp://${ip}:${hb_port}`);
  await heart.send("ping");
  expect(String(await heart.receive())).toBe("ping");
  heart.close();
});

test("shutdown is answered", async ({ kernel }) => {
  const { reply } = await kernel.request("shutdown_request", { restart: false }, { channel: "control" });
  expect(reply).toEqual({ status: "ok", restart: false });
});

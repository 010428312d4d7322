import { expect, test } from "@playwright/test";
import { connect } from "../../src/common/rpc.ts";

test("a call that needs no waiting is answered before the next packet is read", () => {
  const sent = [];
  connect((packet) => sent.push(packet), { stop: () => 1 }).receive({ kind: "call", id: 7, method: "stop" });
  expect(sent).toEqual([{ kind: "return", id: 7, value: 1 }]);
});

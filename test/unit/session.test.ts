import { expect } from "@playwright/test";
import { test } from "../support/in-process.ts";

test("a cell that arrives just after an earlier one has failed is aborted too", async ({ kernel }) => {
  const failing = kernel.run("(", { stop_on_error: true });
  await kernel.next(({ header }) => header.msg_type === "error");
  await new Promise((resolve) => setImmediate(resolve));
  expect((await kernel.run("1")).reply.status).toBe("aborted");
  await failing;
  expect((await kernel.run("1")).reply.status).toBe("ok");
});

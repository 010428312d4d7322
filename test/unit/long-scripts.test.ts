import { expect } from "@playwright/test";
import { IS_WINDOWS } from "../support/environment.ts";
import { test } from "../support/in-process.ts";

const PADDING = "é".repeat(140_000);

test("a script too long for an argument runs, with its arguments, input and exit code", async ({ kernel }) => {
  test.skip(IS_WINDOWS, "It needs bash, and cmd.exe takes no line past 8,191 characters");
  const script = await kernel.run(`%with_inputs\n%%bash one\n# ${PADDING}\nread word; echo "$1 $word"; exit 3`, {
    stdin: ["two", "", ""],
  });
  expect(script.stream("stdout")).toBe("one two\n");
  expect(script.error).toContain("code 3");
  expect((await kernel.run(`!echo '${PADDING}' | wc -c`)).stream("stdout").trim()).toBe("280001");
});

test("any number of lines like `!function () {` are code", async ({ kernel }) => {
  const call = "!function (): unknown {\n  return calls++\n}();\n";
  expect((await kernel.run(`let calls = 0\n${call.repeat(200)}calls`)).result).toBe("200");
});

import { stripVTControlCharacters } from "node:util";
import { expect, test } from "@playwright/test";
import { Tracebacks } from "../../src/engine/errors/tracebacks.ts";
import { stackInV8Form } from "../../src/runtime/execution/stack-form.ts";

test("a stack as Firefox or Safari writes it reads like any other", () => {
  const tracebacks = new Tracebacks("https://site.example/tsnb/");
  const { name } = tracebacks.register("", { label: "In[1]", text: "f()" }, (position) => position);
  const own = "run/<@https://site.example/tsnb/runtime.js:3:4";
  const text = stackInV8Form("RangeError: x", `f@${name}:1:2\nmap@[native code]\n@${name}:1:1\n@\n${own}\n`);
  const { traceback } = tracebacks.failure({ name: "RangeError", message: "x", text });
  expect(traceback.map((line) => stripVTControlCharacters(line).trim())).toEqual([
    "RangeError: x",
    "at f (In[1]:1:2)",
    "f()",
    "at In[1]:1:1",
    "f()",
  ]);
});

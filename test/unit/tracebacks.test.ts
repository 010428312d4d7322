import { stripVTControlCharacters } from "node:util";
import { expect, test } from "@playwright/test";
import { Tracebacks } from "../../src/engine/errors/tracebacks.ts";

test("a stack as Firefox writes it reads like any other", () => {
  const tracebacks = new Tracebacks("https://site.example/tsnb/");
  const { name } = tracebacks.register("", { label: "In[1]", text: "f()" }, (position) => position);
  const text = `RangeError: x\n[f@${name}:1:2\n@${name}:1:1\nrun/<@https://site.example/tsnb/runtime.js:3:4\n]`;
  const { traceback } = tracebacks.failure({ name: "RangeError", message: "x", text });
  expect(traceback.map((line) => stripVTControlCharacters(line).trim())).toEqual([
    "RangeError: x",
    "at f (In[1]:1:2)",
    "f()",
    "at In[1]:1:1",
    "f()",
  ]);
});

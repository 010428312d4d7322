import { expect } from "@playwright/test";
import { test } from "../support/in-process.ts";

const openComms = (kernel) => kernel.session.engine.comms.size;
const opened = (outcome) => outcome.contents("comm_open").map(({ comm_id }) => comm_id);

async function tell(kernel, comm_id, data) {
  const outcome = await kernel.request("comm_msg", { comm_id, data });
  return outcome.contents("comm_msg").map((content) => content.data);
}

test("running a cell again does not pile up comms", async ({ kernel }) => {
  for (const cell of ["a", "a", undefined, undefined]) {
    await kernel.run("await interact([slider()], (n) => n)", { cell });
  }
  expect(openComms(kernel)).toBe(4);
  await kernel.run("1", { cell: "b", deleted: ["a"] });
  expect(openComms(kernel)).toBe(2);
});

test("a widget lives while any cell shows it, and comes back when it is shown again", async ({ kernel }) => {
  await kernel.run("const n = slider({ value: 3 }); let draws = 0", { cell: "a" });
  for (let time = 0; time < 3; time++) await kernel.run("await interact([n], () => void draws++)", { cell: "b" });
  expect((await kernel.run("draws = 0; n.value = 4; draws", { cell: "a" })).result).toBe("1");
  expect(openComms(kernel)).toBe(2);
  await kernel.run("1", { cell: "b" });
  expect(openComms(kernel)).toBe(0);
  expect((await kernel.run("n")).contents("comm_open")[0].data.state.value).toBe(4);
});

test("close ends a widget's comm and its loops", async ({ kernel }) => {
  const outcome = await kernel.run(`const n = slider()
    setTimeout(() => { n.value = 1; n.close() })
    for await (const value of n) console.log(value)`);
  expect([outcome.stream("stdout"), openComms(kernel)]).toEqual(["1\n", 0]);
});

test("a value that the kernel clamps is sent back", async ({ kernel }) => {
  const [id] = opened(await kernel.run("const n = slider({ max: 9, value: 9 })"));
  const answers = await tell(kernel, id, { method: "update", state: { value: 50 } });
  expect(answers.at(-1)).toMatchObject({ method: "update", state: { value: 9 } });
});

test("a front end that comes later can ask for interact's latest drawing", async ({ kernel }) => {
  const [, output] = opened(await kernel.run("const n = slider(); await interact([n], (n) => n * 2)"));
  await kernel.run("n.value = 21");
  const [{ state }] = await tell(kernel, output, { method: "request_state" });
  expect(state).toMatchObject({ _model_name: "OutputModel", outputs: [{ data: { "text/plain": "42" } }] });
});

test("an anywidget's state keeps its types, and its bytes travel beside the JSON", async ({ kernel }) => {
  const outcome =
    await kernel.run(`const state = { when: new Date(0), points: new Float32Array([1]), deep: { list: [new Uint8Array(2)] } }
    const custom = anywidget({ esm: "export default {}", state })`);
  const [{ comm_id, data }] = outcome.contents("comm_open");
  expect(data.buffer_paths).toEqual([["points"], ["deep", "list", 0]]);
  const update = {
    method: "update",
    state: { when: "2020-01-02T00:00:00.000Z", _esm: "" },
    buffer_paths: [["points"]],
  };
  const buffers = [new Uint8Array(new Float32Array([0.5, 2]).buffer)];
  await kernel.request("comm_msg", { comm_id, data: update }, { buffers });
  const { result } = await kernel.run(
    "[custom.value.when.getUTCFullYear(), custom.value.points, Object.keys(custom.value).length]",
  );
  expect(result).toBe("[ 2020, Float32Array(2) [ 0.5, 2 ], 3 ]");
});

test("a control has a still form, in which its label is text", async ({ kernel }) => {
  const outcome = await kernel.run(`select(["a", "<b>"], { label: "<i>", value: "<b>" })`);
  expect(outcome.contents("execute_result")[0].data["text/html"]).toBe(
    "<label>&lt;i&gt; <select disabled><option>&lt;b&gt;</option></select></label>",
  );
});

import { expect } from "@playwright/test";
import { FrontEnd, opened } from "../support/front-end.ts";
import { test } from "../support/in-process.ts";

/** Moves a widget that a cell made, as a person does. */
function move({ kernel, cells }, position, value, index = 0) {
  const { comm_id } = cells[position].outcome.contents("comm_open")[index];
  return kernel.request("comm_msg", { comm_id, data: { method: "update", state: { value } } });
}

const PEOPLE = "const people = slider({ value: 2 }); people";

test("a cell that read a widget's value is stale once it moves, and no other is", async ({ kernel }) => {
  const notebook = await opened(
    kernel,
    PEOPLE,
    "const cost = () => people.value * 10",
    "const total = cost()",
    "total + 1",
    "display(people)",
    "await interact([people], () => people.value)",
  );
  await move(notebook, 0, 3);
  expect(await notebook.marks()).toEqual([
    "2: people.value has changed",
    "3: people.value has changed, and total depends on it",
  ]);
  await move(notebook, 0, 2);
  expect(await notebook.marks()).toEqual([]);
  for (const value of [3, 4, 5]) await move(notebook, 0, value);
  expect(await notebook.press({ isAutomatic: true })).toEqual([2, 3]);
  expect([notebook.outputs[3], await notebook.marks()]).toEqual(["51", []]);
});

test("a widget that is made again starts afresh, and still marks its readers", async ({ kernel }) => {
  const notebook = await opened(kernel, PEOPLE, "people.value");
  await notebook.run(0);
  expect(await notebook.marks()).toEqual([]);
  await move(notebook, 0, 7);
  expect(await notebook.press()).toEqual([1]);
  await notebook.run(0);
  expect(await notebook.press()).toEqual([1]);
  expect(notebook.outputs[1]).toBe("2");
});

test("a widget stays where it was put when the plan must run its cell", async ({ kernel }) => {
  const notebook = await opened(kernel, `const rows = [1]; ${PEOPLE}`, "rows.push(people.value); rows.join()");
  await move(notebook, 0, 7);
  expect(await notebook.press()).toEqual([0, 1]);
  expect([notebook.outputs[1], await notebook.marks()]).toEqual(["'1,7'", []]);
  expect(notebook.cells[0].outcome.contents("comm_open")[0].data.state.value).toBe(7);
});

test("a widget whose default has changed starts at the new one", async ({ kernel }) => {
  const notebook = await opened(kernel, "const start = 1", "const n = slider({ value: start })", "n.value");
  await move(notebook, 1, 7);
  notebook.cells[0].text = "const start = 4";
  await notebook.press();
  expect([notebook.outputs[2], await notebook.marks()]).toEqual(["4", []]);
});

test("the cell that makes a widget follows it too, unless it listens", async ({ kernel }) => {
  const notebook = await opened(
    kernel,
    "const a = slider(); a.value * 2",
    "const b = slider(); const shown = display(b.value); b.on(shown.update)",
  );
  await move(notebook, 0, 4);
  await move(notebook, 1, 4);
  expect(await notebook.press()).toEqual([0]);
  expect([notebook.outputs[0], await notebook.marks()]).toEqual(["8", []]);
});

test("what a cell assigns is no move, but what a listener assigns is", async ({ kernel }) => {
  const notebook = await opened(
    kernel,
    "const a = slider(), b = slider(); a.on((value) => (b.value = value * 2))",
    "b.value",
    "const c = slider()",
    "c.value",
    "c.value = 5",
    "c.value",
  );
  await move(notebook, 0, 4);
  expect([await notebook.press(), notebook.outputs[1]]).toEqual([[1], "8"]);
  await move(notebook, 2, 0);
  expect((await notebook.marks()).map((mark) => parseInt(mark))).toContain(5);
});

test("a move while a cell runs leaves it stale", async ({ kernel }) => {
  const notebook = await opened(
    kernel,
    `${PEOPLE}; const go = Promise.withResolvers<void>(); people.on(() => go.resolve())`,
  );
  notebook.cells.push(FrontEnd.cell("const seen = people.value; console.log(seen); await go.promise"));
  const printed = new Promise((resolve) => {
    const { receive } = kernel;
    kernel.receive = (message) => (receive.call(kernel, message), message.header.msg_type === "stream" && resolve());
  });
  const running = notebook.run(1);
  await printed;
  await move(notebook, 0, 3);
  await running;
  expect(await notebook.marks()).toContain("1: people.value has changed");
});

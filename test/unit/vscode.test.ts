// The parts of the VS Code host that need no VS Code. `npm run test:vscode` has the rest.
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test as base } from "@playwright/test";
import { deferred } from "../../src/common/deferred.ts";
import { STILL_FORM, WIDGET_TARGET, WIDGET_VIEW } from "../../src/common/widget-protocol.ts";
import plugin from "../../src/hosts/vscode/help/server-plugin.ts";
import { findNode } from "../../src/hosts/vscode/kernel/find-node.ts";
import { spawnKernel } from "../../src/hosts/vscode/kernel/spawn-kernel.ts";
import { LIVE_WIDGET } from "../../src/hosts/vscode/manifest.ts";
import { OpenWidgets } from "../../src/hosts/vscode/outputs/open-widgets.ts";
import { OutputEdits } from "../../src/hosts/vscode/outputs/output-edits.ts";
import { toVscodeOutput } from "../../src/hosts/vscode/outputs/output-items.ts";
import { notebookOf } from "../support/documents.ts";
import { DIST, IS_WINDOWS, ROOT, temporaryFolder, writeFiles } from "../support/environment.ts";
import { descendantsOf, isAlive } from "../support/processes.ts";

const test = base.extend({
  folder: ({}, use) => temporaryFolder(use),
  async start({ folder }, use) {
    const started = [];
    await use((settings) => {
      const losses = [];
      const entry = fileURLToPath(new URL("node/vscode-kernel.js", DIST));
      const onLoss = (news) => losses.push(news);
      const kernel = spawnKernel({ entry, directory: folder, node: "", record() {}, log() {}, onLoss, ...settings });
      const run = async (code, handlers) => {
        let text = "";
        const onOutput = (event) => (text += event.text ?? event.data?.["text/plain"] ?? event.evalue);
        await kernel.connection.execute(code, { onOutput, ...handlers });
        return text;
      };
      started.push(kernel);
      return { ...kernel, losses, run };
    });
    for (const { connection } of started) await connection.close();
  },
});

test("the kernel's process runs, answers the editor, lists variables, and ends with all that it started", async ({
  start,
}) => {
  const { connection, run, variables, losses } = start();
  const counts = [];
  const pid = Number(await run("const trip = { nights: 3 }; process.ppid", { onCount: (count) => counts.push(count) }));
  expect(counts).toEqual([1]);
  expect(await run('await input("Who?")', { input: (prompt) => `${prompt} Me` })).toContain("Who? Me");
  const cells = [{ id: "a", text: "%env A b\n[1].nope" }];
  const { answer } = await connection.use((services) => services.askEditor("underlines", { cells }));
  expect(answer).toMatchObject([["a", [{ severity: "error", start: 13 }]]]);
  const trip = (await variables(0)).find(({ name }) => name === "trip");
  expect(await variables(trip.variablesReference)).toMatchObject([{ name: "nights", value: "3" }]);

  const family = [pid, ...descendantsOf(pid)];
  expect(family).not.toContain(process.pid);
  await connection.close();
  await expect.poll(() => family.filter(isAlive)).toEqual([]);
  expect(losses).toEqual([]);
});

test("bytes reach the extension, and the kernel, as bytes", async ({ start }) => {
  const { connection, run } = start();
  const opened = deferred();
  connection.onComm = opened.resolve;
  expect(
    await run('const w = anywidget({ esm: "export default {}", state: { bytes: new Uint8Array([0, 255]) } })'),
  ).toBe("");
  const { content, buffers } = await opened.promise;
  expect(buffers).toEqual([new Uint8Array([0, 255])]);
  const data = { method: "update", state: {}, buffer_paths: [["bytes"]] };
  connection.send({
    type: "comm_msg",
    content: { comm_id: content.comm_id, data },
    buffers: [new Uint8Array([7, 200])],
  });
  await expect.poll(() => run("w.value.bytes.join()")).toContain("7,200");
});

test("a crash is told once, and ends the cell that ran", async ({ start }) => {
  const { connection, losses } = start();
  const status = await connection.execute('process.kill(process.ppid, "SIGKILL"); await new Promise(() => {})', {});
  expect(status).toBe("aborted");
  expect(losses).toEqual([expect.stringContaining("The kernel has crashed")]);
});

test("a kernel that cannot start says why", async ({ start, folder }) => {
  for (const [settings, cause] of [
    [{ node: join(folder, "none") }, /the setting tsnb.node is ".*none", but there is no such program/],
    [{ directory: join(folder, "gone") }, /folder .*gone is gone/],
  ]) {
    const { run, losses } = start(settings);
    await run("1");
    expect(losses).toEqual([expect.stringMatching(cause)]);
  }
});

test("the user's Node comes first, and VS Code's serves where that is missing or too old", async ({ folder }) => {
  test.skip(IS_WINDOWS, "The stand-ins are shell scripts");
  for (const version of ["22.1.0", "18.20.0"]) {
    writeFiles(folder, { [`${version}/node`]: `#!/bin/sh\necho 'Using it'; echo '["/real/node","${version}"]'` });
    chmodSync(join(folder, version, "node"), 0o755);
  }
  const find = (setting, at) => findNode(setting, folder, { PATH: join(folder, at), ELECTRON_RUN_AS_NODE: "1" });
  expect(await find("", "22.1.0")).toEqual({ path: "/real/node", env: { PATH: join(folder, "22.1.0") } });
  for (const at of ["18.20.0", "none"]) {
    expect(await find("", at)).toMatchObject({ path: process.execPath, env: { ELECTRON_RUN_AS_NODE: "1" } });
  }
  await expect(find(join(folder, "18.20.0/node"), "22.1.0")).rejects.toThrow(
    "it is Node 18.20.0, and tsnb needs >=20.19",
  );
});

const stream = (text) => ({ output_type: "stream", name: "stdout", text });
const shown = (data, metadata = {}) => ({ output_type: "display_data", data, metadata });

test("only what has changed is sent to the screen", () => {
  const edits = new OutputEdits();
  const after = (...events) => (events.forEach((event) => edits.add(event)), edits.take());
  const transient = { display_id: "d" };
  const update = (...args) => ({ ...shown(...args), output_type: "update_display_data", transient });
  expect(after()).toEqual([{ kind: "replaceAll", outputs: [] }]);
  expect(after({ ...shown({ a: 1 }), transient }, stream("a"), stream("b"))).toEqual([
    { kind: "append", outputs: [shown({ a: 1 }), stream("ab")] },
  ]);
  expect(after(stream("c"), update({ a: 2 }), update({ a: 3 }))).toEqual([
    { kind: "redraw", index: 0, output: shown({ a: 3 }) },
    { kind: "extend", index: 1, output: stream("c") },
  ]);
  expect(after(update({ a: 3 }, { width: 1 }))).toEqual([
    { kind: "replaceAll", outputs: [shown({ a: 3 }, { width: 1 }), stream("abc")] },
  ]);
  expect(after({ output_type: "clear_output", wait: true })).toEqual([]);
  expect(after(stream("d"))).toEqual([{ kind: "replaceAll", outputs: [stream("d")] }]);
  edits.noteCleared();
  expect(after(stream("e"), update({ a: 4 }))).toEqual([{ kind: "append", outputs: [stream("e")] }]);
});

test("each type is held as VS Code's writer of notebooks reads it", () => {
  const data = {
    "text/plain": "last",
    "image/png": "AP8=",
    "image/svg+xml": "<svg/>",
    "application/json": "text",
    [WIDGET_VIEW]: { model_id: "w" },
  };
  const { items, metadata } = toVscodeOutput({
    ...shown(data, { a: 1 }),
    output_type: "execute_result",
    execution_count: 4,
  });
  expect(items.map(({ mime, data }) => [mime, Buffer.from(data).toString("latin1")])).toEqual([
    ["image/png", "\x00\xff"],
    ["image/svg+xml", "<svg/>"],
    ["application/json", '"text"'],
    [LIVE_WIDGET, '{"model_id":"w"}'],
    ["text/plain", "last"],
  ]);
  expect(metadata).toEqual({ outputType: "execute_result", executionCount: 4, metadata: { a: 1 } });
});

test("a widget is saved in format 1, with its last drawing ahead of its text", () => {
  const saved = JSON.parse(readFileSync(join(ROOT, "test/fixtures/vscode-widget-1.json"), "utf8"));
  const { [LIVE_WIDGET]: view, ...others } = saved;
  const { items } = toVscodeOutput(shown({ ...others, [WIDGET_VIEW]: view }));
  expect(items.map(({ mime }) => mime)).toEqual(Object.keys(saved));
  expect(JSON.parse(Buffer.from(items[1].data))).toEqual({ model_id: "w", version_major: 2, version_minor: 0 });
});

test("a renderer that loads late gets each open widget as it is now, and its output the last drawing", () => {
  const widgets = new OpenWidgets();
  const take = (type, comm_id, data, more) =>
    widgets.take({ type, content: { comm_id, target_name: WIDGET_TARGET, data }, ...more });
  const buffers = [new Uint8Array([1])];
  take("comm_open", "a", { state: { value: 1 }, buffer_paths: [["bytes"]] }, { buffers });
  take("comm_open", "b", { state: {} });
  take("comm_close", "b", {});
  const metadata = { [STILL_FORM]: { "text/plain": "2" } };
  const drawing = take("comm_msg", "a", { method: "echo_update", state: { value: 2 } }, { metadata });
  expect(widgets.replay()).toMatchObject([
    { content: { comm_id: "a", data: { state: { value: 2 }, buffer_paths: [["bytes"]] } }, buffers },
  ]);

  const [edits, view] = [new OutputEdits(), { [WIDGET_VIEW]: { model_id: "a" } }];
  edits.add(shown({ "text/plain": "1", ...view }));
  edits.take();
  edits.redrawWidget("a", drawing);
  expect(edits.take()).toEqual([{ kind: "redraw", index: 0, output: shown({ "text/plain": "2", ...view }) }]);
});

test("the built-in help is silent in tsnb's cells, and nowhere else", ({ folder }) => {
  writeFiles(folder, { "saved #1.ipynb": notebookOf(), "broken.ipynb": "{" });
  const pathOf = (name) => join(folder, name).replaceAll("\\", "/").replace(/^\/?/, "/");
  const cellOf = (path) => `^/vscode-notebook-cell/ts-nul-authority${path}#W0sZmlsZQ==`;
  const files = [...[pathOf("saved #1.ipynb"), pathOf("broken.ipynb"), "/Untitled-1.ipynb"].map(cellOf), "/plain.ts"];
  const languageService = {
    getSyntacticDiagnostics: () => ["fault"],
    organizeImports: () => ["edit"],
    getOutliningSpans: () => ["fold"],
  };
  let refreshes = 0;
  const project = { isClosed: () => false, refreshDiagnostics: () => refreshes++ };
  const { create, onConfigurationChanged } = plugin();
  const service = create({ languageService, project, config: {} });
  const silent = () => files.map((file) => service.getSyntacticDiagnostics(file).length === 0);

  expect(silent()).toEqual([true, false, false, false]);
  expect([service.organizeImports({ fileName: files[0] }), service.getOutliningSpans(files[0])]).toEqual([
    [],
    ["fold"],
  ]);
  onConfigurationChanged({ notebooks: { [pathOf("saved #1.ipynb")]: false, "Untitled-1.ipynb": true } });
  expect([silent(), refreshes]).toEqual([[false, false, true, false], 1]);
});

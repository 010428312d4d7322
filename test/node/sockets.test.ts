import { spawn } from "node:child_process";
import { createHmac, randomUUID } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { Dealer, Request } from "zeromq";
import { CLI, IS_WINDOWS, writeFiles } from "../support/environment.ts";
import { test } from "../support/jupyter.ts";
import { descendantsOf, isAlive } from "../support/processes.ts";

function framesFor(key, type, content) {
  const parts = [{ msg_id: randomUUID(), msg_type: type, session: "raw" }, {}, {}, content].map((part) =>
    JSON.stringify(part),
  );
  return ["<IDS|MSG>", key && createHmac("sha256", key).update(parts.join("")).digest("hex"), ...parts];
}

function connect(Socket, kernel, port) {
  const connection = JSON.parse(readFileSync(kernel.connection, "utf8"));
  const socket = new Socket({ linger: 0 });
  socket.connect(`tcp://${connection.ip}:${connection[port]}`);
  return { socket, key: connection.key };
}

const busy = (kernel, code = "for (;;);") => ({
  cell: kernel.run(`console.log('busy'); ${code}`),
  started: kernel.next(({ content }) => content.text === "busy\n"),
});

test("the heartbeat beats while a cell is busy, and SIGINT stops the cell", async ({ kernel }) => {
  const { cell, started } = busy(kernel);
  await started;
  const { socket } = connect(Request, kernel, "hb_port");
  await socket.send("ping");
  expect(String(await socket.receive())).toBe("ping");
  socket.close();
  // On Windows that signal would end the kernel, and Jupyter sends a message.
  if (IS_WINDOWS) kernel.interrupt();
  else process.kill(-kernel.pid, "SIGINT");
  expect((await cell).reply.ename).toBe("Interrupted");
});

test("a second client is served, and its bad messages are dropped and logged", async ({ kernel }) => {
  await kernel.run("let runs = 0");
  const { socket, key } = connect(Dealer, kernel, "shell_port");
  const good = framesFor(key, "execute_request", { code: "++runs" });
  const bad = [
    framesFor("wrong", "execute_request", { code: "++runs" }),
    framesFor("", "execute_request", { code: "++runs" }),
  ];
  for (const frames of [good, good, ...bad, ["junk"], framesFor(key, "execute_request", [])]) await socket.send(frames);
  await socket.send(framesFor(key, "execute_request", { code: "runs * 10" }));

  for (const count of [2, 3]) {
    expect(JSON.parse((await socket.receive())[5])).toMatchObject({ status: "ok", execution_count: count });
  }
  socket.close();
  expect((await kernel.run("runs")).result).toBe("1");
  expect(kernel.received.some(({ content }) => content.data?.["text/plain"] === "10")).toBe(true);
  for (const reason of ["replay", "signature is wrong", "lacks some", "no JSON object"]) {
    expect(kernel.log).toContain(reason);
  }
});

test("a request past the size limit gets an error", async ({ kernel }) => {
  const { socket, key } = connect(Dealer, kernel, "shell_port");
  await socket.send([...framesFor(key, "execute_request", { code: "const ran = 1" }), Buffer.alloc(101e6)]);
  expect(JSON.parse((await socket.receive())[5]).evalue).toBe("A message of 101 MB is past the limit of 100 MB");
  socket.close();
  expect((await kernel.run("ran")).error).toContain("Cannot find name");
});

test("ipc transport works through jupyter_client", async ({ start, folder }) => {
  test.skip(IS_WINDOWS, "Jupyter has no ipc transport there");
  const kernel = await start({}, { transport: "ipc", ip: join(folder, "socket") });
  expect((await kernel.run("6 * 7")).result).toBe("42");
});

test("with an empty key it runs, and when its parent dies it leaves nothing", async ({ folder }) => {
  test.skip(IS_WINDOWS, "It needs sh and the ipc transport");
  const ports = { shell_port: 1, iopub_port: 2, stdin_port: 3, control_port: 4, hb_port: 5 };
  writeFiles(folder, { "c.json": JSON.stringify({ transport: "ipc", ip: join(folder, "s"), key: "", ...ports }) });
  const parent = spawn("sh", ["-c", 'JPY_PARENT_PID=$$ node "$0" kernel c.json & wait', CLI], {
    cwd: folder,
    stdio: "ignore",
  });
  const socket = new Dealer({ linger: 0 });
  socket.connect(`ipc://${join(folder, "s-1")}`);
  await socket.send(framesFor("", "execute_request", { code: "!sleep 100 &" }));
  expect(JSON.parse((await socket.receive())[5]).status).toBe("ok");
  socket.close();

  const family = descendantsOf(parent.pid);
  parent.kill("SIGKILL");
  await once(parent, "exit");
  await expect.poll(() => family.filter(isAlive)).toEqual([]);
  expect(readdirSync(folder)).toEqual(["c.json"]);
});

for (const ending of ["shutdown", "SIGKILL"]) {
  test(`no process is left after ${ending}, even with the runtime stuck`, async ({ kernel }) => {
    const { result } = await kernel.run(
      "child_process.spawn(process.execPath, ['-e', 'setTimeout(() => {}, 1e5)']).pid",
    );
    // cmd.exe has no jobs in the background.
    const jobs = IS_WINDOWS ? [] : [Number((await kernel.run("!sleep 100 & echo $!")).stream("stdout"))];
    await busy(kernel, "/(a+)+b/.test('a'.repeat(60))").started;
    const family = [kernel.pid, Number(result), ...jobs, ...descendantsOf(kernel.pid)];
    expect(family.every(isAlive)).toBe(true);
    if (ending === "SIGKILL") process.kill(kernel.pid, ending);
    else {
      expect((await kernel.request("shutdown_request", { restart: false }, { channel: "control" })).reply.status).toBe(
        "ok",
      );
    }
    await expect.poll(() => family.filter(isAlive)).toEqual([]);
  });
}

test("a stop ends a shell command's whole group", async ({ kernel }) => {
  test.skip(IS_WINDOWS, "It needs bash and signals");
  const cell = kernel.run("%%bash\ntrap '' INT\nsleep 100 & echo $!\nwait");
  const pid = Number((await kernel.next(({ content }) => content.text)).content.text);
  kernel.interrupt();
  expect((await cell).reply.ename).toBe("Interrupted");
  await expect.poll(() => isAlive(pid)).toBe(false);
});

test("running out of memory costs values, not the kernel", async ({ start }) => {
  const kernel = await start({}, { env: { NODE_OPTIONS: "--max-old-space-size=300" } });
  await kernel.run("const hoard: number[][] = []; const one = () => 1");
  expect((await kernel.run("for (;;) hoard.push(new Array(1e6).fill(0.5))")).reply.evalue).toMatch(
    /out of memory.*lost: hoard/,
  );
  expect((await kernel.run("one()")).result).toBe("1");
});

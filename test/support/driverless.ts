// Playwright drives only its own builds of Firefox and WebKit. Here a stock one opens a page that asks what to run.
import { spawn } from "node:child_process";
import { EventEmitter, on, once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { temporaryFolder } from "./environment.ts";
import { listen } from "./registry.ts";

const LAUNCHERS = {
  firefox(profile, url) {
    // Its background requests go to the page's server as a proxy, and so stay on this machine.
    const proxy = ["http", "ssl"].flatMap((kind) => [
      [`network.proxy.${kind}`, "127.0.0.1"],
      [`network.proxy.${kind}_port`, Number(new URL(url).port)],
    ]);
    const preferences = [
      ...proxy,
      ["network.proxy.type", 1],
      ["network.proxy.failover_direct", false],
      ["network.proxy.allow_bypass", false],
    ];
    writeFileSync(
      join(profile, "user.js"),
      preferences.map((pair) => `user_pref(${pair.map((part) => JSON.stringify(part))});\n`).join(""),
    );
    return [process.env.FIREFOX, "--headless", "--no-remote", "--profile", profile, url];
  },
  webkit: (_, url) => ["xvfb-run", "--auto-servernum", process.env.WEBKIT, url],
};

/** Runs in the page. Calls may overlap, as a stop does with a cell. */
async function obey() {
  for (;;) {
    const { id, source, argument } = await (await fetch("/call", { method: "POST" })).json();
    (async () => ({ value: await (0, eval)(`(${source})`)(argument) }))()
      .catch((error) => ({ error: String(error) }))
      .then((outcome) => fetch("/outcome", { method: "POST", body: JSON.stringify({ id, ...outcome }) }));
  }
}

/** A fixture's body: a page with just `evaluate`. */
export async function withDriverlessPage(engine, use) {
  const events = new EventEmitter();
  const calls = on(events, "call");
  const server = await listen(async (request) => {
    if (request.url === "/") return [200, `<!doctype html><meta charset="utf-8"><script>(${obey})()</script>`];
    if (request.url === "/call") return [200, JSON.stringify((await calls.next()).value[0])];
    if (request.url !== "/outcome") return [404, ""];
    const outcome = await json(request);
    events.emit(`outcome ${outcome.id}`, outcome);
    return [200, ""];
  });
  await temporaryFolder(async (profile) => {
    const [command, ...args] = LAUNCHERS[engine](profile, server.url);
    const browser = spawn(command, args, {
      detached: true,
      stdio: "ignore",
      env: { ...process.env, HOME: profile, TMPDIR: profile },
    });
    const ended = once(browser, "exit");
    let count = 0;
    await use({
      async evaluate(action, argument) {
        const id = ++count;
        const answered = once(events, `outcome ${id}`);
        events.emit("call", { id, source: String(action), argument });
        const [{ value, error }] = await Promise.race([
          answered,
          ended.then(([code]) => [{ error: `${command} ended with ${code}` }]),
        ]);
        if (error) throw new Error(error);
        return value;
      },
    });
    if (browser.exitCode === null) process.kill(-browser.pid, "SIGTERM");
    await ended;
  });
  server.close();
}

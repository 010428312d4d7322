// What a page's own thread does, by Chromium's trace.

/** Milliseconds. With `script`, only the part of a task that is spent in scripts whose address has that in it. */
export async function longestTask(page, action, script) {
  const devtools = await page.context().newCDPSession(page);
  const events = [];
  devtools.on("Tracing.dataCollected", ({ value }) => events.push(...value));
  const includedCategories = ["devtools.timeline", "disabled-by-default-devtools.timeline"];
  await devtools.send("Tracing.start", { traceConfig: { includedCategories } });
  await action(page);
  await Promise.all([
    new Promise((done) => devtools.once("Tracing.tracingComplete", done)),
    devtools.send("Tracing.end"),
  ]);

  const threadOf = ({ pid, tid }) => `${pid}:${tid}`;
  const pages = new Set(events.filter(({ args }) => args?.name === "CrRendererMain").map(threadOf));
  const onPage = events.filter((event) => event.dur && pages.has(threadOf(event)));
  const tasks = onPage.filter(({ name, args }) => (script ? args?.data?.url?.includes(script) : name === "RunTask"));
  if (tasks.length === 0) throw new Error("The trace has no task of ours");
  return [tasks.reduce((longest, { dur }) => Math.max(longest, dur), 0) / 1000];
}

/** Playwright's own ways of waiting would run on the thread that is being measured. */
export async function until(page, isDone) {
  for (let tries = 0; !(await page.evaluate(isDone)); tries++) {
    if (tries > 300) throw new Error(`The page never got to ${isDone}`);
    await page.waitForTimeout(200);
  }
}

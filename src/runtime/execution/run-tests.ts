import { formatDuration, plural } from "../../common/text.ts";
import type { Formatter } from "../host.ts";
import type { ApiSession, TestCase } from "../session/api-session.ts";
import { describeThrown } from "./thrown.ts";

const BENCH_MS = 500;

export async function runTests(cases: TestCase[], session: ApiSession): Promise<{ passed: number; failed: number }> {
  const print = (line: string): void => session.emit({ kind: "stream", name: "stdout", text: `${line}\n` });
  const run = session.run();
  let failed = 0;
  for (const { kind, name, body } of cases) {
    run.signal.throwIfAborted();
    try {
      if (kind === "bench") print(`${name}: ${await measure(body)}`);
      else {
        await body();
        print(`\x1b[32m✓\x1b[39m ${name}`);
      }
    } catch (error) {
      run.signal.throwIfAborted();
      failed++;
      print(`\x1b[31m✗\x1b[39m ${name}\n${(await explain(error, session)).replace(/^/gm, "    ")}`);
    }
  }
  if (cases.length === 0) print("This cell called neither test() nor bench().");
  return { passed: cases.length - failed, failed };
}

/** Times ever larger batches, since a browser's clock is too coarse for single calls. */
async function measure(body: () => unknown): Promise<string> {
  const first = body();
  const isAsync = first instanceof Promise;
  await first;
  for (let runs = 1; ;) {
    const start = performance.now();
    if (isAsync) for (let run = 0; run < runs; run++) await body();
    else for (let run = 0; run < runs; run++) body();
    const elapsed = performance.now() - start;
    if (elapsed >= BENCH_MS / 2) return `${formatDuration(elapsed / runs)}/op (${plural(runs, "run")})`;
    runs = Math.ceil(runs * Math.min(10, BENCH_MS / Math.max(elapsed, 0.1)));
  }
}

async function explain(error: unknown, formatter: Formatter): Promise<string> {
  const { text } = describeThrown(error, formatter);
  const isComparison = error instanceof Error && "expected" in error && "actual" in error && "operator" in error;
  if (!isComparison || !/^(==|equal|(deep)?(strict)?Equal)$/i.test(String(error.operator))) return text;

  const { diffLines } = await import("diff");
  const show = (value: unknown): string =>
    `${formatter.inspect(value, { compact: false, depth: 20, sorted: true, maxArrayLength: 1000 })}\n`;
  const diff = diffLines(show(error.expected), show(error.actual)).map(({ added, removed, value }) => {
    const sign = added ? "+ " : "- ";
    return value.trimEnd().replace(/^/gm, added || removed ? sign : "  ");
  });
  const heading = Reflect.get(error, "generatedMessage") ? "The values differ" : error.message;
  const frames = error.stack?.split("\n").filter((line) => /^\s+at /.test(line)) ?? [];
  return [`${heading} (+ actual, - expected)`, ...diff, ...frames].join("\n");
}

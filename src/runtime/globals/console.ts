import type { InspectOptions } from "node:util";
import type { StreamName } from "../../common/outputs.ts";
import { stackOf } from "../execution/stack-form.ts";
import { consoleTable } from "./console-table.ts";
import type { Formatter } from "../host.ts";

type Print = (...values: unknown[]) => void;

/** Node's console methods, for any host. */
export function createConsole(formatter: Formatter, write: (name: StreamName, text: string) => void): Partial<Console> {
  const { format, inspect } = formatter;
  const counts = new Map<string, number>();
  const timers = new Map<string, number>();
  let indent = "";

  const print = (name: StreamName, text: string): void =>
    write(name, (indent ? indent + text.replaceAll("\n", `\n${indent}`) : text) + "\n");
  const log: Print = (...values) => print("stdout", format(...values));
  const error: Print = (...values) => print("stderr", format(...values));
  const group: Print = (...label) => {
    if (label.length > 0) log(...label);
    indent += "  ";
  };
  const logTime = (method: string, label: string, values: unknown[]): void => {
    const start = timers.get(label);
    if (start === undefined) error(`Warning: No such label '${label}' for console.${method}()`);
    else log("%s: %s", label, formatElapsed(performance.now() - start), ...values);
  };

  return {
    log,
    info: log,
    debug: log,
    dirxml: log,
    error,
    warn: error,
    group,
    groupCollapsed: group,
    groupEnd: () => void (indent = indent.slice(2)),
    dir: (value: unknown, options?: InspectOptions) =>
      print("stdout", inspect(value, { customInspect: false, ...options })),
    table(data: unknown, columns?: readonly string[]) {
      if (typeof data === "object" && data !== null) print("stdout", consoleTable(data, columns, inspect));
      else log(data);
    },
    trace(...values: unknown[]) {
      const frames = `${stackOf(new Error())}`.replace(/^Error/, "");
      print("stderr", (values.length > 0 ? `Trace: ${format(...values)}` : "Trace") + frames);
    },
    assert(condition?: unknown, ...values: unknown[]) {
      if (condition) return;
      if (typeof values[0] === "string") error(`Assertion failed: ${values[0]}`, ...values.slice(1));
      else error("Assertion failed", ...values);
    },
    count(label = "default") {
      counts.set(label, (counts.get(label) ?? 0) + 1);
      print("stdout", `${label}: ${counts.get(label)}`);
    },
    countReset(label = "default") {
      if (!counts.delete(label)) error(`Warning: Count for '${label}' does not exist`);
    },
    time(label = "default") {
      if (timers.has(label)) error(`Warning: Label '${label}' already exists for console.time()`);
      else timers.set(label, performance.now());
    },
    timeLog: (label = "default", ...values: unknown[]) => logTime("timeLog", label, values),
    timeEnd(label = "default") {
      logTime("timeEnd", label, []);
      timers.delete(label);
    },
  };
}

function formatElapsed(ms: number): string {
  if (ms < 1000) return `${Number(ms.toFixed(3))}ms`;
  if (ms < 60_000) return `${(ms / 1000).toFixed(3)}s`;
  const clock = new Date(ms).toISOString().slice(11, 23);
  return ms < 3_600_000 ? `${clock.slice(3).replace(/^0/, "")} (m:ss.mmm)` : `${clock.replace(/^0/, "")} (h:mm:ss.mmm)`;
}

// Runs cases in the format that docs/testing.md gives, on any client.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { parse } from "yaml";
import { IS_WINDOWS, ROOT } from "./environment.ts";

const FOLDERS = { conformance: join(ROOT, "test/conformance"), edge: join(ROOT, "test/cases") };

const CASE_KEYS = ["name", "steps", "files", "samples", "host", "core", "posix"];
const HOSTS = ["node", "browser"];
/** By the kind of step: the keys that say what it must give, and those that say how to take it. */
const STEP_KEYS = {
  run: {
    expects: ["error", "result", "stdout", "stderr", "has", "lacks", "mime", "messages"],
    settings: ["stdin", "interrupt_after", "cell", "deleted"],
  },
  complete: { expects: ["gives", "never"], mustExpect: true },
  inspect: { expects: ["has", "lacks"], mustExpect: true },
  is_complete: { expects: ["status"], mustExpect: true },
  restart: { expects: [] },
};

/** Refuses what the runner would pass over, since a step with a misspelt key asserts nothing. */
export function parseCases(text, file) {
  const cases = parse(text);
  for (const entry of cases) {
    const where = `${file}: ${entry.name}`;
    refuseUnknown(Object.keys(entry), CASE_KEYS, "key", where);
    if ("host" in entry) refuseUnknown([entry.host], HOSTS, "host", where);
    if (!entry.steps?.length) throw new Error(`${where} has no steps`);
    for (const [index, step] of entry.steps.entries()) checkStep(step, `${where}, step ${index + 1}`);
  }
  return cases;
}

function checkStep(step, where) {
  const kind = kindOf(step);
  if (!kind) throw new Error(`${where} has none of ${Object.keys(STEP_KEYS).join(", ")}`);
  const { expects, settings = [], mustExpect } = STEP_KEYS[kind];
  refuseUnknown(Object.keys(step), [kind, ...expects, ...settings, "timeout"], "key", where);
  const isBlank = (key) => !listed(step[key]).some((word) => word !== "");
  const blank = ["has", "lacks", "mime", "gives", "never"].find((key) => key in step && isBlank(key));
  if (blank) throw new Error(`${where} has an empty "${blank}"`);
  if (mustExpect && expects.every(isBlank)) throw new Error(`${where} expects nothing`);
}

function refuseUnknown(given, known, noun, where) {
  const unknown = given.findIndex((each) => !known.includes(each));
  if (unknown >= 0) throw new Error(`${where} has the unknown ${noun} "${given[unknown]}". Known: ${known.join(", ")}`);
}

const kindOf = (step) => Object.keys(STEP_KEYS).find((kind) => Object.hasOwn(step, kind));

export const readSample = (name) => [name, readFileSync(join(ROOT, "test/fixtures/data-files", name))];

export function loadCases(host) {
  return Object.keys(FOLDERS)
    .flatMap((source) =>
      readdirSync(FOLDERS[source]).flatMap((file) =>
        parseCases(readFileSync(join(FOLDERS[source], file), "utf8"), file).map((entry) => ({
          ...entry,
          files: { ...entry.files, ...Object.fromEntries(listed(entry.samples).map(readSample)) },
          title: `${source} ${file}: ${entry.name}`,
        })),
      ),
    )
    .filter((entry) => (entry.host ?? host) === host);
}

/** Declares a test for each case. `test` must have the `start` fixture. */
export function declareCases(test, cases) {
  for (const { title, files, steps, posix } of cases) {
    test(title, async ({ start }) => {
      test.skip(IS_WINDOWS && posix === true, "It needs a POSIX shell, signals or devices");
      const kernel = await start(files);
      for (const [index, step] of steps.entries()) {
        const kind = kindOf(step);
        await STEPS[kind](kernel, step, `step ${index + 1}: ${step[kind]}`);
      }
    });
  }
}

const listed = (value) => [value ?? []].flat();

function atCursor(text) {
  return { code: text.replace("‸", ""), cursor_pos: [...text].indexOf("‸") };
}

function checkText(step, text, where) {
  const context = `${where}\n${text.slice(0, 1000)}`;
  expect(
    listed(step.has).filter((word) => !text.includes(word)),
    context,
  ).toEqual([]);
  expect(
    listed(step.lacks).filter((word) => text.includes(word)),
    context,
  ).toEqual([]);
}

const BEGUN = "The cell has begun";

/** The cell first prints, and the time counts from then. A stop that came during its type check would prove nothing. */
async function runAndStop(kernel, { run, interrupt_after: seconds }, options, where) {
  const code = run.startsWith("!")
    ? `!echo ${BEGUN} && ${run.slice(1)}`
    : run.replace(/^(%.*\n)*/, `$&console.log("${BEGUN}"); `);
  let [timer, wasStopped] = [undefined, false];
  const stop = () => {
    wasStopped = true;
    kernel.interrupt();
  };
  void kernel.printed(BEGUN).then(() => (timer = setTimeout(stop, seconds * 1000)));
  const outcome = await kernel.run(code, options);
  clearTimeout(timer);
  expect(wasStopped, `${where}\nIt ended before the stop: ${outcome.text.slice(0, 3000)}`).toBe(true);
  return outcome;
}

const STEPS = {
  async run(kernel, step, where) {
    const options = { stdin: step.stdin, cell: step.cell, deleted: step.deleted };
    const outcome = await (step.interrupt_after
      ? runAndStop(kernel, step, options, where)
      : kernel.run(step.run, options));
    expect(outcome.reply.status, `${where}\n${outcome.text.slice(0, 3000)}`).toBe("error" in step ? "error" : "ok");
    checkText({ has: step.error }, outcome.error, where);
    const { result, kinds } = outcome;
    const seen = { result, stdout: outcome.stream("stdout"), stderr: outcome.stream("stderr"), messages: kinds };
    for (const key of Object.keys(seen).filter((key) => key in step)) expect(seen[key], where).toEqual(step[key]);
    expect(outcome.bundles.flatMap(Object.keys), where).toEqual(expect.arrayContaining(listed(step.mime)));
    checkText(step, outcome.text, where);
  },

  async complete(kernel, step, where) {
    const request = atCursor(step.complete);
    const { matches, cursor_start, cursor_end } = await kernel.ask("complete_request", request);
    const points = [...request.code];
    const applied = matches.map((match) => points.toSpliced(cursor_start, cursor_end - cursor_start, match).join(""));
    for (const text of listed(step.gives)) expect(applied, where).toContain(text);
    for (const text of listed(step.never)) expect(applied, where).not.toContain(text);
  },

  async inspect(kernel, step, where) {
    const { data } = await kernel.ask("inspect_request", { ...atCursor(step.inspect), detail_level: 0 });
    checkText(step, data["text/plain"] ?? "", where);
  },

  async is_complete(kernel, step, where) {
    expect((await kernel.ask("is_complete_request", { code: step.is_complete })).status, where).toBe(step.status);
  },

  restart: (kernel) => kernel.restart(),
};

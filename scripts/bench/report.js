export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 3);

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Calls `measure` several times, and gives the median of each number that it returns. */
export async function medians(measure, leastRounds = 1) {
  const all = [];
  for (let round = 0; round < Math.max(ROUNDS, leastRounds); round++) all.push(await measure());
  return all[0].map((_, index) => median(all.map((values) => values[index])));
}

/** Prints a row of the table. `goal` is the largest ratio that will do. */
export function report(measure, { ours, baseline, of, unit = "ms", goal }) {
  const show = (value) => `${Number(value.toPrecision(3)).toLocaleString("en")} ${unit}`;
  const ratio = ours / baseline;
  const verdict = goal === undefined ? "" : `${goal}${ratio <= goal ? "" : ", missed"}`;
  console.log(
    `| ${measure} | ${show(ours)} | ${of}: ${show(baseline)} | ${Number(ratio.toPrecision(ratio < 1 ? 2 : 3))} | ${verdict} |`,
  );
}

/** Busy code: an earlier cell, and the one that is timed. That leaves its answer in `value`. */
export const WORK = {
  "Loop on a top-level variable": [
    "",
    "let value = 0; for (let i = 0; i < 3e8; i++) value = (value + (i ^ (i >>> 3))) | 0",
  ],
  "Calls across cells": [
    "function mix(i) { return Math.imul(i, 31) ^ (i >>> 5) }",
    "let value = 0; for (let i = 0; i < 1e8; i++) value = (value + mix(i)) | 0",
  ],
  "Recursive `fib(36)`": ["", "function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2) }\nconst value = fib(36)"],
  "Float loop over a typed array": [
    "const xs = Float64Array.from({ length: 1e6 }, (_, i) => Math.sin(i))",
    "let value = 0; for (let pass = 0; pass < 100; pass++) for (let i = 0; i < xs.length; i++) value += xs[i] * xs[i]",
  ],
  "A dot product in a function": [
    `const xs = Float64Array.from({ length: 1e6 }, (_, i) => Math.sin(i)), ys = xs.map((x) => x + 1)
function dot(a, b) { let sum = 0; for (let i = 0; i < a.length; i++) sum += a[i] * b[i]; return sum }`,
    "let value = 0; for (let pass = 0; pass < 100; pass++) value += dot(xs, ys)",
  ],
  "`for…of` over an array": [
    `const xs = Array.from({ length: 1e5 }, (_, i) => Math.sin(i))
function total(numbers) { let sum = 0; for (const x of numbers) sum += x; return sum }`,
    "let value = 0; for (let pass = 0; pass < 1000; pass++) value += total(xs)",
  ],
  "`for…of` with a pattern, over a member": [
    `class Cloud { points = Array.from({ length: 1e5 }, (_, i) => ({ x: Math.sin(i), y: Math.cos(i) }))
  moment() { let sum = 0; for (const { x, y } of this.points) sum += x * y; return sum } }`,
    "const cloud = new Cloud(); let value = 0; for (let pass = 0; pass < 1000; pass++) value += cloud.moment()",
  ],
  "A series in a top-level loop": ["", "let value = 0; for (let n = 1; n <= 1e8; n++) value += 1 / (n * n)"],
  "A product of matrices": [
    `const matrix = Array.from({ length: 200 }, (_, i) => Array.from({ length: 200 }, (_, j) => Math.sin(i * j + 1)))
function multiply(a, b) {
  const product = a.map((row) => row.map(() => 0.5))
  for (let i = 0; i < a.length; i++) {
    for (let j = 0; j < b[0].length; j++) {
      let sum = 0
      for (let k = 0; k < b.length; k++) sum += a[i][k] * b[k][j]
      product[i][j] = sum
    }
  }
  return product
}`,
    "let value = 0; for (let pass = 0; pass < 10; pass++) value += multiply(matrix, matrix)[7][9]",
  ],
  "Callbacks of `map` and `sort`": [
    "const xs = Array.from({ length: 2e5 }, (_, i) => (i * 7919) % 100003)",
    "let value = 0; for (let pass = 0; pass < 4; pass++) value += xs.map((x) => x + pass).sort((a, b) => a - b)[1000]",
  ],
  "Methods of a class": [
    "class Vec { x; y; constructor(x, y) { this.x = x; this.y = y } plus(other) { return new Vec(this.x + other.x, this.y + other.y) } }",
    "let sum = new Vec(0, 0); for (let i = 0; i < 2e7; i++) sum = sum.plus(new Vec(1, 2)); const value = sum.y",
  ],
  "A method that calls another": [
    "class Spring { x = 0.5; v = 0.1; pull() { return -this.x } step(dt) { this.v += this.pull() * dt; this.x += this.v * dt } }",
    `const springs = Array.from({ length: 100 }, () => new Spring())
for (let t = 0; t < 5e5; t++) for (const spring of springs) spring.step(0.01); const value = springs[0].x`,
  ],
  "A generator": [
    "function* upTo(end) { for (let i = 0; i < end; i++) yield i }",
    "let value = 0; for (const n of upTo(1e7)) value = (value + n) | 0",
  ],
  "A chain of 1,000,000 `.then`s": [
    "",
    "let chain = Promise.resolve(0); for (let i = 0; i < 1e6; i++) chain = chain.then((n) => n + 1); const value = await chain",
  ],
  "3,000,000 awaits": ["", "let value = 0; for (let i = 0; i < 3e6; i++) value += await 1"],
};

/** The cells that run some work, and leave its milliseconds and its answer in `measured`. */
export function cellsFor([setup, work]) {
  return [setup, `const start = performance.now();\n${work};\nconst measured = [performance.now() - start, value];`];
}

/** `BENCH_WORK=then` runs only the work with that in its title. */
export function chosenWork() {
  return Object.entries(WORK).filter(([title]) => new RegExp(process.env.BENCH_WORK ?? "").test(title));
}

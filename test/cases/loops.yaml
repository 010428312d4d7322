- name: a tight loop works on the notebook's variables and imports
  files: { sizes.ts: "export const step = 2, list = [1, 2, 3]" }
  steps:
    - run: "import { step, list } from './sizes'\nlet at = 0, sum = 0\nconst read = () => [at, sum]"
    - { run: "for (at = 0; at < (100 as number); at += step as number) sum += at\nread()", result: "[ 100, 2450 ]" }
    - { run: "for (const x of list) sum += x\nsum", result: "2456" }
    - { run: "for (var v = 0; v < 50; v++) var last = v\n;[v, last!]", result: "[ 50, 49 ]" }
    - { run: "let own = 0\nwhile (own < 50) own++", result: null }
    - { run: "own", result: "50" }
    - run: "const item = 10, box: { rows?: { n?: number }[] } = { rows: [{ n: 1 }, {}] }"
    - { run: "sum = 0\nfor (const { n = step } of box.rows! as { n?: number }[]) sum += n * item\nsum", result: "30" }
    - { run: "at = 0\ndo sum += step; while ((at += step) < (100 as number))\nread()", result: "[ 100, 130 ]" }

- name: an error in a tight loop has its line
  steps:
    - run: "const rows: { n: number }[] = [{ n: 1 }, null!]\nlet sum = 0"
    - { run: "for (const row of rows) {\n  sum += 1\n  sum += row.n\n}", error: [TypeError, "In[2]:3"] }
    - { run: "for (let i = 0; i < 2; i++) {\n  sum += rows[i]!.n\n}", error: [TypeError, "In[3]:2"] }
    - { run: "const none: number[] = null!\nfor (const n of none) sum += n", error: [TypeError, "none", "In[4]:2"] }
    - { run: "sum", result: "4" }

- name: a method is stopped, though it has the name of one of the notebook's or only makes objects
  steps:
    - run: |
        const wait = new Function('for (const end = Date.now() + 10; Date.now() < end; ); return true')
        const library = { plus: wait }
        let turns = 0
        class Vec { plus() { return new Vec() } }
        class Tree { constructor(n: number) { if (n) void [new Tree(n - 1), new Tree(n - 1)] } }
    - { run: "for (let v = new Vec(); ; ) v = v.plus()", interrupt_after: 0.2, error: Interrupted }
    - { run: "new Tree(60)", interrupt_after: 0.2, error: Interrupted }
    - run: |
        class Base { size(n: number) { return n } both(n: number): number { return this.size(n) + this.size(n) } }
        class Deep extends Base { size(n: number) { return n && this.both(n - 1) } }
    - { run: "new Deep().both(60)", interrupt_after: 0.2, error: Interrupted }
    - run: "for (const v = new Vec(); ; ) { v.plus(); if (++turns > 1e5) library.plus() }"
      interrupt_after: 0.5
      error: Interrupted
    - { run: "turns < 1e5 + 1000", result: "true" }
    - run: "const Math = { abs(n: number): number { return n && Math.abs(n - 1) + Math.abs(n - 1) } }\nMath.abs(60)"
      interrupt_after: 0.2
      error: Interrupted

- name: a tight loop stops and keeps its variables, however it comes to run long
  steps:
    - run: "let turns = 0, end = 2, big = 3n\nconst xs = [1]"
    - { run: "for (let i = 0; i < 1e15; i++) turns++", interrupt_after: 0.3, error: Interrupted }
    - { run: "turns > 0", result: "true" }
    - { run: "for (let i = 0; i < end; i++) end++", interrupt_after: 0.3, error: Interrupted }
    - { run: "end > 2", result: "true" }
    - { run: "for (let i = 0; i < 2; i++) i = 0", interrupt_after: 0.1, error: Interrupted }
    - { run: "do continue; while (end)", interrupt_after: 0.1, error: Interrupted }
    - { run: "a: do continue a; while (end)", interrupt_after: 0.1, error: Interrupted }
    - { run: "for (;;);", interrupt_after: 0.1, error: Interrupted }
    - { run: "while (end) continue", interrupt_after: 0.1, error: Interrupted }
    - { run: "a: for (let i = 0; end; i++) continue a", interrupt_after: 0.1, error: Interrupted }
    - { run: "a: for (;;) for (let i = 0; i < 2; i++) continue a", interrupt_after: 0.1, error: Interrupted }
    - { run: "while (end) try { throw 1 } finally { continue }", interrupt_after: 0.1, error: Interrupted }
    - run: "for (let i = 0; i < 1e5; i++) for (let j = 0; j < 1e5; j++) for (const x of xs) turns += x"
      interrupt_after: 0.1
      error: Interrupted
    # Few turns, each of them slow with no call.
    - run: "big = 7n ** 200000n\nfor (let i = 0; i < 1e5; i++) big = (big * big) / big"
      interrupt_after: 0.3
      error: Interrupted
    - run: "const endless = new Proxy(xs, { get: (all, key) => (key === 'length' ? Infinity : Reflect.get(all, key)) })"
    - { run: "for (const x of endless) turns++", interrupt_after: 0.1, error: Interrupted }
    - {
        run: "const box = { endless }\nfor (const x of box.endless) Math.abs(x)",
        interrupt_after: 0.1,
        error: Interrupted,
      }
    - run: "const items = (function* () { for (;;) yield 1 })()\nfor (const x of items) turns += x"
      interrupt_after: 0.1
      error: Interrupted
    - run: "const slow = { get n() { while (end) turns++; return 1 }, valueOf() { return this.n } }"
    - { run: "for (let i = 0; i < 2; i++) turns += slow.n", interrupt_after: 0.1, error: Interrupted }
    - { run: "for (let i = 0; i < +slow; i++) turns++", interrupt_after: 0.1, error: Interrupted }
    - { run: "await 0\nfor (let i = 0; end; i++) turns++", interrupt_after: 0.1, error: Interrupted }
    - { run: "[xs, end > 2]", result: "[ [ 1 ], true ]" }

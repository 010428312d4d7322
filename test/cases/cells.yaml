- name: declarations in unusual places
  core: true
  steps:
    - {
        run: "for (var i = 0; i < 3; i++) { var last = i }\nfor (var key of ['k']);\n[i, last!, key!]",
        result: "[ 3, 2, 'k' ]",
      }
    - { run: "const a = 1, b = a + 1, { c, d = c + b } = { c: 3 } as { c: number; d?: number }; d", result: "5" }
    - { run: "hoisted(); function hoisted() { console.log('up') }", stdout: "up\n" }
    - {
        run: "class Tree { static root = new Tree(); child = () => new Tree() }\nTree.root.child() instanceof Tree",
        result: "true",
      }
    - { run: "const named = () => {}; named.name", result: "'named'" }
    - { run: "export default function made() { return i }\nexport { a }\nmade()", result: "3" }
    - { run: "export default class { }" }
    - { run: "function over(x: string): string\nfunction over(x: number): number\nfunction over(x: any) { return x }" }
    - { run: "over(true)", error: TS2769 }

- name: a loop's variables are right for whoever looks
  core: true
  steps:
    - run: "let seen = 0, sum = 0; const look = { get now() { return seen } }"
    - { run: "for (let i = 0; i < 3; i++) { seen++; sum += look.now; ({ sum } = { sum }) }\nsum", result: "6" }
    - { run: "for (;;) { if (++sum > 9) throw 1 }", error: [] }
    - {
        run: "const peek = () => sum; again: while (sum < 12) { sum++; console.log(peek()); continue again }",
        stdout: "11\n12\n",
      }
    - { run: "let sum = 0; for (const n of [5]) console.log(sum += n, peek())", stdout: "5 5\n" }

- name: host types that load on need are never skipped
  core: true
  steps:
    - { run: "// @ts-ignore\nconst bytes = new TextEncoder().encode(); const n = 1\nbytes.nope", error: TS2339 }
    - restart: true
    - { run: "globalThis.console.nope", error: TS2339 }
    - restart: true
    - { run: "type U = URL; const u = {} as U; u.nope", error: TS2339 }
    - restart: true
    - { run: "const all: Record<keyof typeof console, 1> = { log: 1, info: 1, warn: 1, error: 1 }", error: TS2740 }
    - restart: true
    - { run: "console.log(1); console.nope(2)", error: ["TS2339", "type 'Console'"] }

- name: locals hide notebook variables
  core: true
  steps:
    - run: "let x = 'outer'"
    - {
        run: "[(x => x)(1), (() => { { var x = 2 } return x })(), (function x() { return typeof x })()]",
        result: "[ 1, 2, 'function' ]",
      }
    - { run: "{ let x = 1; x++ }\nfor (const x of [1]);\ntry { throw 0 } catch (x) { x = 1 }\nx", result: "'outer'" }
    - { run: "({ x } = { x: 'set' }); ({ [x](x = 0) { return x }, x: 1 })", result: "{ set: [Function: set], x: 1 }" }
    - { run: "x: for (;;) break x\nx", result: "'set'" }

- name: enums and namespaces replace across cells and merge within one
  core: true
  steps:
    - {
        run: "enum E { A }\nenum E { B = 5 }\nnamespace N { export const a = 1 }\nnamespace N { export const b = N.a + 1 }\n[E.A, E.B, N.b]",
        result: "[ 0, 5, 2 ]",
      }
    - { run: "enum E { C }\nnamespace N { export const c = 3 }\n[E, N]", result: "[ { '0': 'C', C: 0 }, { c: 3 } ]" }
    - { run: "N.a", error: TS2339 }
    - { run: "namespace N { export const d = JSON.parse('{') }", error: SyntaxError }
    - { run: "N", result: "{ c: 3 }" }
    - { run: "function F() {}\nnamespace F { export const tag = 1 }" }
    - { run: "F.tag", result: "1" }

- name: a value and a type may share a name within a cell
  core: true
  steps:
    - run: "export const Id = (n: number) => n\nexport type Id = number"
    - { run: "const id: Id = Id(4); id", result: "4" }
    - run: "type Id = string"
    - { run: "const text: Id = 'a'; Id(4)", result: "4" }

- name: types keep their identity
  core: true
  steps:
    - run: "class Box { #n = 1 }\nconst box = new Box(), key = Symbol()\ninterface Keyed { [key]: number }"
    - run: "const same: Box = box, keyed: Keyed = { [key]: 1 }"
    - run: "class Box { #n = 2 }"
    - { run: "const other: Box = box", error: [TS2719, "two versions of 'Box'", "Run In[1] again"], lacks: tsnb-cell }

- name: a variable may be assigned in a later cell
  core: true
  steps:
    - run: "let port: number\nconst show = () => port"
    - run: "port = 80"
    - { run: "port + show()", result: "160" }
    - { run: "let early: number\nearly + 1", error: TS2454 }

- name: an earlier function cannot assign what became a const
  core: true
  steps:
    - run: "let n = 1; const bump = () => n++"
    - run: "const n = 5"
    - { run: "bump()", error: TypeError }
    - { run: "n = 6", error: TS2588 }

- name: a var that was never reached gives its name back
  core: true
  steps:
    - run: "const v = 'kept'"
    - { run: "JSON.parse('{'); var v = 1", error: SyntaxError }
    - { run: "v.toUpperCase()", result: "'KEPT'" }

- name: variables stay out of the way of globals
  core: true
  steps:
    - {
        run: "const fetch = 5, mine = 1; [typeof globalThis.fetch, 'mine' in globalThis]",
        result: "[ 'function', false ]",
      }
    - run: "(globalThis as any).outside = 7"
    - run: "declare const outside: number"
    - { run: "outside", result: "7" }
    - run: "declare global { var shared: number }\nglobalThis.shared = 1"
    - { run: "shared + 1", result: "2" }
    - run: "declare global { var shared: string }\nglobalThis.shared = 'a'"
    - { run: "declare global { var ghost: 1 }\nconst wrong: string = 1", error: TS2322 }
    - { run: "shared.length", result: "1" }
    - { run: "ghost", error: TS2304 }

- name: a function may use a name that a later cell declares
  core: true
  steps:
    - run: "// @ts-ignore\nconst call = () => later()"
    - { run: "call()", error: later is not defined }
    - { run: "function later() { return 3 }\ncall()", result: "3" }

- name: decorators and using
  core: true
  steps:
    - {
        run: "const tag = (c: any, { name }: ClassDecoratorContext) => { console.log(name) }\n@tag class Tagged {}",
        stdout: "Tagged\n",
      }
    - { run: "new Tagged()", result: "Tagged {}" }
    - {
        run: "using held = { [Symbol.dispose]: () => console.log('freed') }\nconst inner = 2\ninner",
        result: "2",
        stdout: "freed\n",
      }
    - { run: "inner", result: "2" }

- name: an empty array or null takes anything, as in JavaScript
  core: true
  steps:
    - run: "const found = []; let best = null"
    - { run: "found.push(1); best = 'a'; [found, best]", result: "[ [ 1 ], 'a' ]" }
    - { run: "const xs = []; const n: string = 1", error: "In[3]:1:22" }

- name: an object or a block
  core: true
  steps:
    - { run: "// note\n{ a: 1 };", result: "{ a: 1 }" }
    - { run: "{ const a = 1; console.log(a) }", stdout: "1\n", result: null }
    - { run: "{ a: missing }", error: "In[3]:1:6" }
    - { run: "#!/usr/bin/env node\n1", result: "1" }

- name: a compile error shows three lines each side, and a mark
  core: true
  steps:
    - run: "// 1\n// 2\n// 3\n// 4\n\tconst 名: string = 5\n// 6\n// 7\n// 8\n// 9"
      error: ["In[1]:5:8 - error TS2322", "2 | // 2", "8 | // 8", "| \t      ^^\n"]
      lacks: ["// 1", "// 9"]

- name: stacks are in the user's terms wherever they show
  steps:
    - run: "const pad: number = 1, fail = (): never => { throw Object.assign(new Error('x'), { code: 7 }) }"
    - {
        run: "await null\n;[1].map(fail)",
        error: ["at fail (In[1]:1:66)", "at In[2]:2:6", "code: 7"],
        lacks: [runtime.js, eval],
      }
    - {
        run: "try { fail() } catch (e) { console.log(e) }",
        has: ["In[1]:1:66", "In[3]:1:7"],
        lacks: [runtime.js, tsnb-script],
      }
    - { run: "console.trace('here')", stderr: "Trace: here\n    at In[4]:1:9\n" }
    - {
        run: "const o: any = {}\ntry { o.f() } catch (e) { console.log(e.message) }",
        stdout: "o.f is not a function\n",
      }
    - { run: "structuredClone(() => {})", error: DataCloneError, lacks: INDEX_SIZE_ERR }
    - { run: "throw new Error('outer', { cause: new Error('inner') })", error: "In[7]:1:35", lacks: "lines matching" }
    - { run: "eval('nope')", error: "In[8]:1:1", lacks: tsnb-script }

- name: the types of a worker
  host: browser
  steps:
    - { run: "document.title", error: TS2584 }
    - { run: "require('a')", error: TS2591 }
    - { run: "[new OffscreenCanvas(2, 3).height, typeof WorkerGlobalScope]", result: "[ 3, 'function' ]" }

- name: the types of Node
  host: node
  steps:
    - { run: "document.title", error: TS2584 }
    - { run: "new OffscreenCanvas(2, 3)", error: TS2304 }
    - { run: "[Buffer.from('a').length, WebAssembly.validate(new Uint8Array(1))]", result: "[ 1, false ]" }

- name: console methods
  steps:
    - {
        run: "console.group('g'); console.log({ a: 1 }); console.groupEnd(); console.count()",
        stdout: "g\n  { a: 1 }\ndefault: 1\n",
      }
    - { run: "console.table([{ a: 1 }])", has: "│ 0       │ 1 │" }
    - { run: "console.time('t'); console.timeEnd('t')", has: ["t: ", "ms"] }

- name: types and values keep apart, in either order and for every kind
  core: true
  files: { shapes.ts: "export interface Dot { x: number }\nexport const Line = 2" }
  steps:
    - run: "interface Shape { sides: number }"
    - run: "namespace Shape { export const of = (sides: number): Shape => ({ sides }) }"
    - { run: "const square: Shape = Shape.of(4); square", result: "{ sides: 4 }" }
    - run: "class Box { size = 1 }\nconst box = new Box()"
    - run: "const Box = 'a word'"
    - { run: "const same: Box = box; Box.length + same.size", result: "7" }
    - { run: "%ls", has: ["Types\n  Shape: { sides }  // In[1]\n  Box: { size }  // In[4]", 'Box: "a word"'] }
    - run: "class Tag { n = 1 }"
    - { run: "export type Tag = string\nconst tag: Tag = 'a'; new Tag().n", result: "1" }
    - run: "const Dot = 1; type Line = 'line'"
    - {
        run: "import { Dot, Line } from './shapes'\nconst d: Dot = { x: Dot }, l: Line = 'line'; d.x + Line",
        result: "3",
      }
    - { run: "const e: Dot = { x: Dot }, m: Line = 'line'; e.x + Line", result: "3" }
    - run: "enum Dot { A }"
    - { run: "const f: Dot = { x: 1 }", error: TS2322 }
    - run: "%rm Shape"
    - { run: "let s: Shape", error: TS2304 }
    - { run: "Shape", error: TS2304 }

- name: a schema and its type
  steps:
    - run: "import { z } from 'zod'\nconst User = z.object({ age: z.number() })"
    - run: "type User = z.infer<typeof User>"
    - { run: "const user: User = User.parse({ age: 4 }); user.age", result: "4" }
    - { complete: "User.safePa‸", gives: User.safeParse }

- name: a type leaves an implicit import of its name
  core: true
  steps:
    - run: "type html = string"
    - { run: "const word: html = 'a'; html`<b>${word}</b>`", mime: text/html }

- name: an unchanged class stays, with the types and helpers beside it
  core: true
  steps:
    - run: &all |
        interface Options { size: number }
        enum Kind { Small }
        const LIMIT = 10
        function clamp(n: number) { return Math.min(n, LIMIT) }
        /** A box. */
        class Box { static readonly unit = 'cm'; #size: number; kind = Kind.Small; constructor(o: Options) { this.#size = clamp(o.size) } fits(other: Box) { return other.#size < this.#size } }
        const Lid = class { private shut = true }
    - run: "const old = new Box({ size: 1 }), lid = new Lid()"
    - { run: *all, messages: [] }
    - {
        run: "[new Box({ size: 2 }).fits(old), old instanceof Box, lid instanceof Lid]",
        result: "[ true, true, true ]",
      }
    - { run: "%stale", has: "LIMIT was declared again" }
    - { run: "%ls", has: "Box: { #size, kind, fits }  // In[3]" }
    - { run: "1 + 1\ninterface Options { size: number }", result: null }

- name: a class is a new one if it has state, or something beneath it changed
  core: true
  steps:
    - run: &counter "class Counter { static made = 0; constructor() { Counter.made++ } }"
    - run: "const counter = new Counter()"
    - run: *counter
    - { run: "[Counter.made, counter instanceof Counter]", result: "[ 0, false ]" }
    - run: "class Base { word() { return 'old' } }"
    - run: &sub "class Sub extends Base {}"
    - run: "class Base { word() { return 'new' } }"
    - run: *sub
    - { run: "new Sub().word()", result: "'new'" }
    - run: "interface Row { a: number }"
    - run: &table "class Table { row?: Row }"
    - run: "interface Row { b: string }"
    - run: *table
    - { run: "new Table().row?.b", result: null }
    - run: "const mixin = () => class { made = Math.random() }"
    - run: &mixed "class Mixed extends mixin() {}"
    - run: "const mixed = new Mixed()"
    - run: *mixed
    - { run: "mixed instanceof Mixed", result: "false" }

- name: an error between versions names each cell on the way
  core: true
  steps:
    - run: "interface Row { a: number }"
    - run: "function make(): Row { return { a: 1 } }"
    - run: "const made = make()"
    - run: "interface Row { b: string }"
    - {
        run: "const row: Row = made",
        error: ["two versions of 'Row'", "'made' still has", "Run In[2], then In[3] again"],
      }
    - { run: "const n: string = made.a", error: TS2322, lacks: two versions }

- name: the last result is what was shown, with its type
  core: true
  steps:
    - { run: "_", error: TS2304 }
    - run: "Promise.resolve({ n: 1 })"
    - run: "console.log('no result')"
    - { run: "throw 1", error: [] }
    - { run: "_.n + 1", result: "2" }
    - { run: "_ + 1", result: "3" }
    - { complete: "_.toF‸", gives: _.toFixed }
    - run: "const kept = () => _"
    - { run: "function tick() { return 'tick' }\n%init tick" }
    - { run: "%%\nconst local = ['a']; local", result: "[ 'a' ]" }
    - { run: "[_[0].length, kept().toFixed(), [1].map((_) => _ + 1)]", result: "[ 1, '3', [ 2 ] ]" }
    - { run: "%stale", stdout: "No cell is stale.\n" }
    - { run: "%ls", lacks: "_:" }
    - { run: "%wasm\nroot.append(String(_))", has: "[2]" }
    - { run: "%wasm\nroot.append(String(kept()))", error: "earlier '_'" }
    - run: "%reset"
    - { run: "_", error: TS2304 }

- name: the last result yields to whatever had its name
  core: true
  files:
    {
      node_modules/lodge/package.json: '{ "name": "lodge" }',
      node_modules/lodge/index.js: "exports._ = 'package'",
      node_modules/lodge/index.d.ts: "export const _: string",
    }
  steps:
    - run: "%typecheck off\nconst later = () => _; 1"
    - run: "const _ = 'declared'"
    - { run: "later()", result: "'declared'" }
    - restart: true
    - run: "%typecheck off\n(globalThis as any)._ = 'untyped'; 1"
    - { run: "_", result: "'untyped'" }
    - run: "%typecheck error\ndeclare global { var _: string }\n1"
    - { run: "_", result: "'untyped'" }
    - restart: true
    - run: "import 'lodge'\n1"
    - { run: "_", result: "'package'" }

- name: a class or an enum that was altered is made anew, though its text is unchanged
  steps:
    - run: "class Own { m() { return 1 } }\nOwn.prototype.m = () => 2"
    - { run: "class Own { m() { return 1 } }\nnew Own().m()", result: "1" }
    - run: &timed class Timed { m() { return 1 } }
    - run: "const patched = new Promise((done) => setTimeout(() => done((Timed.prototype.m = () => 2)), 20))"
    - { run: "await patched\nnew Timed().m()", result: "2" }
    - run: *timed
    - { run: new Timed().m(), result: "1" }
    - run: &size enum Size { Small = "s" }
    - run: 'Object.assign(Size, { Large: "l" })'
    - run: *size
    - { run: Object.keys(Size), result: "[ 'Small' ]" }
    - run: "const ns = { Base: class { m() { return 1 } } }"
    - run: &derived "class Derived extends ns.Base {}\nnew Derived().m()"
    - run: ns.Base = class { m() { return 2 } }
    - { run: *derived, result: "2" }

- name: declarations that load late do not refuse what ran without them
  host: node
  steps:
    - {
        run: &late "class AppError extends Error { static stackTraceLimit = 'all' }\nAppError.stackTraceLimit",
        result: "'all'",
      }
    - run: process.pid
    - { run: *late, result: "'all'" }
    - restart: true
    - run: process.pid
    - { run: *late, result: "'all'", has: warning }
    - { run: new AppError("no").message, result: "'no'" }

- name: the last result has the type that it had in its place
  steps:
    - run: "function assertText(x: unknown): asserts x is string {}\nconst u: unknown = 'ab'"
    - run: "assertText(u)\nu"
    - { run: _.length, result: "2" }
    - run: "let either: string | number = 1\neither = 'abc'\n;({ either })"
    - { run: _.either.toFixed(), error: TS2551 }
    - { run: _.either.length, result: "3" }
    - run: "class Secret { #n = 1 }\nconst found = [new Secret()].at(0)\nif (!found) throw 1\nfound"
    - run: "const same: Secret = _"
    - run: "[1].at(0)"
    - run: "if (_ === undefined) throw 1\n_"
    - { run: _.toFixed(1), result: "'1.0'" }

- name: the result of an import has its type
  files: { kit.ts: "export const n = 1" }
  steps:
    - run: (await import("./kit.ts")).n
    - { run: _.length, error: TS2339 }

- name: code that a cell made before it threw follows the declarations that stayed
  steps:
    - run: "let a = 1\nclass Pet { legs = 4 }"
    - run: "const read = () => a\nfunction bark() { return new Pet().bark }\nJSON.parse('{')\nlet a = 'one'\nclass Pet { bark = 1 }"
      error: SyntaxError
      has: "'bark' no longer fits"
    - { run: read().toUpperCase(), error: TS2339 }
    - { run: read().toFixed(1), result: "'1.0'" }

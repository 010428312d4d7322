- name: values and output
  steps:
    - { run: "6 * 7", result: "42", messages: [execute_result] }
    - { run: "'a' + 'b'", result: "'ab'" }
    - { run: "1 + 1;", result: "2" }
    - { run: "void 5", result: null }
    - { run: "const quiet = 1", result: null }
    - { run: "console.log('n=%d', 3); console.error('oh')", stdout: "n=3\n", stderr: "oh\n" }
    - { run: "{ a: 1, b: [2] }", result: "{ a: 1, b: [ 2 ] }" }
    - { run: "new Map([[1n, new Set(['x'])]])", result: "Map(1) { 1n => Set(1) { 'x' } }" }
    - { run: "", messages: [] }
    - { run: "// only a comment", messages: [] }

- name: every kind of declaration carries over
  steps:
    - run: |
        interface Point { x: number }
        type Pair<T> = [T, T]
        enum Size { S = 1, M }
        const enum Flag { On = 4 }
        namespace Geo { export const unit = 10 }
        abstract class Shape { constructor(public side: number) {} abstract area(): number }
        function first<T>(pair: Pair<T>): T { return pair[0] }
        const { a, rest: [b = 5] } = { a: 1, rest: [] as number[] }
    - run: "class Square extends Shape { area() { return this.side ** 2 } }"
    - run: "const p: Point = { x: 100 }"
    - { run: "first([p, p]).x + Size.M + Flag.On + Geo.unit + new Square(3).area() + a + b", result: "131" }

- name: an initialiser runs once
  steps:
    - run: "let loads = 0; const load = () => { loads++; return [1, 2] }; const rows = load()"
    - run: "rows.push(3)"
    - { run: "loads * 10 + rows.length", result: "13" }

- name: anything may be declared again, as another kind or type
  steps:
    - run: "const rate = 2"
    - run: "const rate = 'five'"
    - { run: "rate.length", result: "4" }
    - run: "function rate() { return 9 }"
    - { run: "rate()", result: "9" }
    - run: "class rate { n = 7 }"
    - { run: "new rate().n", result: "7" }

- name: earlier code calls the newest definition
  steps:
    - run: "function base() { return 1 }\nfunction twice() { return base() * 2 }"
    - run: "function base() { return 21 }"
    - { run: "twice()", result: "42" }

- name: a variable has one home
  steps:
    - run: "let count = 0; function bump() { return ++count }"
    - run: "count = 10"
    - { run: "bump()", result: "11" }
    - { run: "({ count }).count", result: "11" }

- name: a const stays constant without the checker
  steps:
    - run: "const fixed = 1"
    - { run: "// @ts-ignore\nfixed = 2", error: [] }
    - { run: "fixed", result: "1" }

- name: an interface declared again replaces the old one
  steps:
    - run: "interface Row { a: number }\nconst old: Row = { a: 1 }"
    - run: "interface Row { b: string }"
    - run: "const fresh: Row = { b: 'x' }"
    - { run: "old.a", result: "1" }
    - { run: "old.b", error: TS2339 }

- name: names of globals may be reused
  steps:
    - run: "const name = 'n', location = 'l', self = 's', close = 3, process = 4, fetch = 5"
    - { run: "(name + location + self).length + close + process + fetch", result: "15" }
    - { run: "console.log('alive')", stdout: "alive\n" }

- name: top-level await
  steps:
    - run: "const word = await Promise.resolve('kiwi')"
    - { run: "word.length", result: "4" }
    - { run: "async function* g() { yield 1; yield 2 }\nlet s = 0\nfor await (const n of g()) s += n\ns", result: "3" }
    - { run: "new Promise<number>(r => setTimeout(() => r(8), 20))", result: "8" }

- name: a type error across cells stops the cell before it runs
  steps:
    - run: "function area(w: number, h: number) { return w * h }"
    - { run: "console.log('ran')\narea(3)", error: [TS2554, "In[2]:2", "area(3)"], stdout: "" }

- name: a cell that does not compile changes nothing
  steps:
    - run: "const n = 1"
    - { run: "const n = 'x'; const m: number = 'y'", error: TS2322 }
    - { run: "const n = (", error: [] }
    - { run: "n + 1", result: "2" }
    - { run: "m", error: TS2304 }

- name: a cell that throws keeps types and values in step
  steps:
    - run: "const late = 5"
    - { run: "const early = 'set'\nJSON.parse('{')\nconst late = 'text', never = 1", error: SyntaxError }
    - { run: "early.length", result: "3" }
    - { run: "late.toFixed(1).length", result: "3" }
    - { run: "never", error: [] }

- name: a traceback names cells and source lines
  steps:
    - run: "enum E { A }\ninterface I { e: E }\nfunction fail(): number {\n  throw new RangeError('too big')\n}"
    - {
        run: "type T = 1\nfail()",
        error: [RangeError, too big, "In[1]:4", "In[2]:2"],
        lacks: [node_modules, "node:internal"],
      }

- name: anything may be thrown
  steps:
    - { run: "throw 'plain'", error: plain }
    - { run: "throw null", error: "null" }
    - { run: "throw new Error('outer', { cause: new Error('inner') })", error: [outer, inner] }

- name: plain JavaScript runs
  steps:
    - { run: "function add(a, b) { return a + b }\nadd(1, 2)", result: "3" }
    - { run: "try { JSON.parse('{') } catch (e) { console.log(e.name) }", stdout: "SyntaxError\n" }

- name: text as editors and web pages leave it
  steps:
    - { run: "\uFEFFconst größe = 2\r\nconst 名前 = 3\r\ngröße\u00A0* 名前\r\n", result: "6" }
    - { run: "export const shown = 4\nexport default 1\nshown", result: "4" }

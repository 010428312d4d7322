- name: a rule of slashes after a brace
  steps:
    - {
        run: "function one() { return 1 }\n//////////////////////////////////////////////////////////////////////////////\none()",
        result: "1",
      }

- name: a default sees the names before it
  steps:
    - run: "const low = 500"
    - {
        run: "const { low, all = [1, 2].map((x) => x + low) } = { low: 1 } as { low: number; all?: number[] }; all",
        result: "[ 2, 3 ]",
      }

- name: eval sees the cell's own variables
  steps:
    - { run: "let q = 1; q = 2; eval('q')", result: "2" }

- name: a method named then or catch gets the very function
  steps:
    - run: "const steps = { catch: (f: (a: number, b: number) => number) => [f.name, f.length] }; function add(a: number, b: number) { return a + b }"
    - { run: "steps.catch(add)", result: "[ 'add', 2 ]" }

- name: an assigned function takes the variable's name
  steps:
    - {
        run: "var f: any, g: any; [f = function () {}] = []; g = () => {}; [f.name === 'f', g.name === 'g']",
        result: "[ true, true ]",
      }

- name: an import with no names still runs the module
  files: { "side.ts": "console.log('side')\nexport {}\n" }
  steps:
    - { run: "import {} from './side'", stdout: "side\n" }

- name: a loop that slows down can still be stopped
  steps:
    - run: "let turns = 0"
    - {
        run: "for (;;) if (++turns >= 1e7) new Array(2e5).fill(0).join()",
        interrupt_after: 3,
        timeout: 5,
        error: Interrupt,
      }
    - { run: "turns >= 1e7", result: "true" }

- name: a negation in a page cell is not a shell command
  steps:
    - { run: "%wasm\n!document.hidden && root.append('seen')", lacks: [not found, Shell] }

- name: a response's JSON has one type in every host
  files: { "a.json": '{ "n": 4 }' }
  steps:
    - { run: "const body = await (await fetch('./a.json')).json(); body.n", result: "4" }

- name: today's standard library in every host
  steps:
    - { run: "Object.keys(Object.groupBy([1, 2, 3], (n) => (n % 2 ? 'odd' : 'even'))).join()", result: "'odd,even'" }
    - { run: "new Set([1, 2]).union(new Set([3])).size + [1, 2].values().map((n) => n * 2).toArray()[1]", result: "7" }
    - {
        run: "const { promise, resolve } = Promise.withResolvers<number>(); resolve((await Array.fromAsync([1])).length); promise",
        result: "1",
      }

- name: a function's text is its author's
  steps:
    - { run: "String((d) => d + 1)", result: "'(d) => d + 1'" }
    - { run: "const size = (d) => Math.abs(d); size.toString()", result: "'(d) => Math.abs(d)'" }

- name: a revoked proxy prints
  steps:
    - { run: "const r = Proxy.revocable({}, {}); r.revoke(); console.log(r.proxy)", has: Proxy }

- name: a proxy that answers every name is a result like any other
  steps:
    - run: "const tags: any = new Proxy({}, { get: (_, tag) => () => `<${String(tag)}>` })"
    - { run: "tags", messages: [execute_result], timeout: 8 }

- name: a constructor function runs
  steps:
    - run: "function Coin(cents) { this.cents = cents }"
    - { run: "new Coin(5).cents", result: "5" }

- name: an error names the way out
  steps:
    - { run: "class Lamp { constructor(watts) { this.watts = watts } }", error: [watts, "%typecheck"] }
    - { run: "new Lamp(40)", error: "In[1]" }
    - { run: "score = 3", error: let score }
    - { run: "const note = <i>soon</i>", error: jsx }
    - { run: "await Deno.readTextFile('a.txt')", error: readFile }

- name: declaration files beside the notebook are read
  files: { "units.d.ts": "type Unit = 'm' | 's'\n" }
  steps:
    - { run: "const unit: Unit = 'm'; unit", result: "'m'" }

- name: readline asks in an input box
  host: node
  steps:
    - run: |
        import { createInterface } from 'node:readline/promises'
        await createInterface({ input: process.stdin, output: process.stdout }).question('Fruit? ')
      stdin: [pear]
      result: "'pear'"

- name: "enum: a string member from an earlier cell has no reverse entry"
  steps:
    - run: enum Status { Open = "open", Done = "done" }
    - { run: "enum Active { Open = Status.Open }\nObject.values(Active)", result: "[ 'open' ]" }

- name: a loop that slows down in a function, a callback or its own head is stopped within a few turns
  steps:
    - run: |
        const wait = new Function('for (const end = Date.now() + 50; Date.now() < end; ); return true')
        const library = { sort: wait, unknown: wait }
        let turns = 0
        function work() { if (++turns > 1e6) return library.sort() }
        const box = { copy: () => ++turns > 1e6 && library.unknown() }
    - { run: "for (;;) work()", interrupt_after: 1, error: Interrupt }
    - { run: "const a = turns; turns = 0; while (true) box.copy()", interrupt_after: 1, error: Interrupt }
    - {
        run: "const b = turns; turns = 0; while (++turns < 1e6 || library.sort());",
        interrupt_after: 1,
        error: Interrupt,
      }
    - { run: "[a, b, turns].map((n) => n < 1e6 + 200)", result: "[ true, true, true ]" }

- name: the looks for a stop change no statement's meaning
  steps:
    - run: |
        function run(xs: number[]) {
          const seen: unknown[] = []
          outer: for (const x of xs.slice()) {
            if (x === 1) seen.push([x].join())
            else if (x === 2) continue outer
            else switch ([x].join()) { case '3': seen.push(...[x]) }
            const copy = [x]
            copy.sort()
            do seen.push(String(x)); while ([].join())
          }
          return seen
        }
        const joined = (xs) => xs.join('-')
        ;[run([1, 2, 3]), joined([1, 2]), String(joined)]
      result: '[ [ ''1'', ''1'', 3, ''3'' ], ''1-2'', "(xs) => xs.join(''-'')" ]'

- name: proxies print by their targets, whatever their traps do
  steps:
    - { run: "new Proxy({ a: 1 }, { get() { throw new Error('no') } })", has: "{ a: 1 }", stderr: "" }
    - { run: "const all: any = new Proxy({ b: 2 }, { get: () => all }); display(all); all", has: "{ b: 2 }" }
    - { run: "const gone = Proxy.revocable({}, {}); gone.revoke(); gone.proxy", result: "<Revoked Proxy>" }
    - { run: "new Proxy(Promise.resolve(3), { get: (p, key) => p[key]?.bind(p) })", result: "3" }
    - { run: "[Proxy.name, 'prototype' in Proxy]", result: "[ 'Proxy', false ]" }

- name: the rest of the standard library is in every host
  steps:
    - {
        run: "[...Map.groupBy('aab', (c) => c).keys(), RegExp.escape('.'), await Promise.try(() => 1)]",
        result: "[ 'a', 'b', '\\\\.', 1 ]",
      }
    - {
        run: "function* naturals() { for (let n = 0; ; ) yield n++ }\nnaturals().drop(1).take(2).toArray()",
        result: "[ 1, 2 ]",
      }
    - {
        run: "[new Map().getOrInsert(1, 2), Error.isError(1), Uint8Array.fromHex('ff').toBase64(), new ArrayBuffer(1).transfer(2).byteLength]",
        result: "[ 2, false, '/w==', 2 ]",
      }
    - { run: "{ using stack = new DisposableStack(); stack.defer(() => console.log('closed')) }", stdout: "closed\n" }
    - { run: "Temporal.PlainDate.from('2024-02-28').add({ days: 2 }).toString()", result: "'2024-03-01'" }
    - { run: "String((n) => [n].join())", result: "'(n) => [n].join()'" }

- name: an error has its message, cell and line, thrown or printed
  steps:
    - run: "function fail() {\n  throw new RangeError('too far')\n}"
    - { run: "\nfail(); 1", error: ["RangeError: too far", "at fail (In[1]:2:", "In[2]:2:"], lacks: ["@", "blob:"] }
    - {
        run: "console.log({ cause: new TypeError('inner') })",
        has: ["TypeError: inner", "In[3]:1:"],
        lacks: ["@", "blob:"],
      }

- name: plain JavaScript that is refused is told what to write
  core: true
  steps:
    - { run: "class Lamp { on() { this.lit = true } }", error: ["`lit;`", "%typecheck warn"] }
    - { run: "for (item of [1]);", error: "`let item`", lacks: "%typecheck" }
    - { run: "const bag = {}; bag.size = 1", error: Record<string }
    - { run: "document.title", error: "%wasm", lacks: "'lib'" }
    - { run: "Deno.writeTextFileSync('a', 'b')", error: writeFile(path }
    - { run: "Deno.jupyter.html`a`; Deno.pid", error: [not Deno] }
    - { run: "$$.html('a')", error: display(html }
    - { run: "display.html('a')", error: [tslab, display(html] }
    - { run: "import { sum } from 'jsr:@std/collections'", error: [JSR, npm] }

- name: a name from a cell that failed says which, until it is declared
  core: true
  steps:
    - { run: "type Unit = 'm'; const early = (", error: TS1109 }
    - { run: "const first = 1; JSON.parse(''); const late = 2", error: SyntaxError }
    - { run: "let unit: Unit = first + late", error: ["'Unit' is declared in In[1]", "'late' is declared in In[2]"] }
    - run: "const late = 3"
    - { run: "%rm late\nlate", error: TS2304, lacks: which failed }

- name: a pragma is enough for JSX
  files:
    node_modules/tiny/package.json: '{ "name": "tiny", "type": "module", "exports": { "./jsx-runtime": "./run.js" } }'
    node_modules/tiny/run.js: "export const jsx = (tag, { children }) => `${tag}:${children}`, jsxs = jsx"
    node_modules/tiny/run.d.ts: "export namespace JSX { type Element = string; interface IntrinsicElements { i: object } }"
  host: node
  steps:
    - { run: "const list = <i>a</i>", error: ["%tsconfig jsx=react-jsx", "@jsxImportSource"] }
    - { run: "/** @jsxImportSource tiny */\nconst word = <i>a</i>; word.toUpperCase()", result: "'I:A'" }
    - { run: "%env A 1\n// @jsxImportSource tiny\nconst other = <b>a</b>", error: "'b' does not exist" }
    - { run: "<number>1", result: "1" }

- name: declaration files are found by tsconfig.json, and followed as they change
  files:
    tsconfig.json: '{ "include": ["types"] }'
    types/deep/sizes.d.ts: "type Size = 1 | 2"
    apart/hidden.d.ts: "type Hidden = 1"
  steps:
    - run: "const size: Size = 2"
    - { run: "const three: 3 = size", error: TS2322 }
    - { run: "let hidden: Hidden", error: TS2304 }
    - run: "%%writefile types/deep/sizes.d.ts\ntype Size = 3"
    - { run: "const big: Size = 3; big", result: "3" }
    - run: "%%writefile late.d.ts\ninterface Late { at: URL }"
    - { run: "const late: Late = { at: 1 }", error: "type 'URL'" }

- name: a declaration file only warns of a cell that runs without it
  core: true
  files: { "json.d.ts": "interface JSON { parse(text: string): unknown }" }
  steps:
    - { run: "import {} from 'tsnb'\nJSON.parse('[1]').length", result: "1", has: warning }

- name: readline asks by callback, and for as long as its lines are read
  host: node
  steps:
    - run: |
        const reader = readline.createInterface(process.stdin, process.stdout)
        reader.question('A? ', (a) => reader.question('B? ', (b) => console.log(a + b)))
      stdin: [x, y]
      stdout: "xy\n"
    - {
        run: "for await (const line of reader) if (line) console.log(line); else break",
        stdin: [one, two, ""],
        stdout: "one\ntwo\n",
      }
    - {
        run: "for await (const line of readline.createInterface({ input: process.stdin })) console.log(line)",
        stdout: "",
      }
    - { run: "reader.question('C? ', () => {})", error: input }

- name: a declaration file in a legacy code page is warned of
  core: true
  files: { "units.d.ts": !!binary dHlwZSBVbml0ID0gIukiCg== }
  steps:
    - { run: "let unit: Unit", has: "units.d.ts:1 has a character that is not UTF-8" }

- name: values come back whole
  steps:
    - run: &make |
        const all = await cache('\ud800 all', () => {
          const shared = new ArrayBuffer(1 << 23), loop: any = { sparse: [1, , 3], '__proto__ ': -0 }
          loop.self = loop
          return { loop, a: new Uint8Array(shared, 8, 4), b: new Float64Array(shared), set: new Set([/x/gi, NaN]),
            error: new RangeError('r', { cause: 1n }), bare: Object.assign(Object.create(null), { k: undefined }) }
        })
        const files = await cache('blobs', () => ({ m: new Map([['f', new File(['text'], 'n.txt', { type: 'text/plain' })]]), list: [new Blob(['b'])] }))
    - restart: true
    - run: *make
      stderr: ""
    - {
        run: "console.log(all.loop, all.set, all.bare)",
        stdout: "<ref *1> {\n  sparse: [ 1, <1 empty item>, 3 ],\n  '__proto__ ': -0,\n  self: [Circular *1]\n} Set(2) { /x/gi, NaN } [Object: null prototype] { k: undefined }\n",
      }
    - {
        run: "[all.a.buffer === all.b.buffer, all.a.byteOffset, all.b.byteOffset, all.error.name, all.error.cause]",
        result: "[ true, 8, 0, 'RangeError', 1n ]",
      }
    - {
        run: "const f = files.m.get('f')!; [f.name, f.type, await f.text(), await files.list[0].text()]",
        result: "[ 'n.txt', 'text/plain', 'text', 'b' ]",
      }

- name: a Buffer stays one
  host: node
  steps:
    - {
        run: "await cache('b', () => [Buffer.from('hi')]); (await cache('b', () => [Buffer.from('')]))[0].toString()",
        result: "'hi'",
      }

- name: a small Buffer is stored without its neighbours in Node's pool
  host: node
  steps:
    - run: "const small = Buffer.from('hi'); await cache('b', () => ({ small, again: new Set([small]) }))"
    - {
        run: "const back = await cache('b', () => ({ small, again: new Set([small]) }));\n[back.small, back.small.buffer.byteLength, back.again.has(back.small)]",
        result: "[ <Buffer 68 69>, 2, true ]",
      }

- name: refusals name the path and the kind
  core: true
  steps:
    - run: "class Money { constructor(public cents: number) {} }"
    - {
        run: "await cache('k', () => ({ rows: [new Map([['a b', new Money(1)]])] }))",
        error: 'value.rows[0].get("a b") is an instance of Money',
      }
    - { run: "await cache('k', () => ({ get now() { return 1 } }))", error: value.now is a getter }
    - { run: "await cache('k', () => [Symbol()])", error: "value[0] is a symbol" }
    - { run: "await cache('k', () => ({ p: Promise.resolve() }))", error: value.p is an instance of Promise }
    - { run: "await cache('k', () => 1, { serialize: String })", error: both }
    - run: "const money = (cents: number) => cache('k', () => new Money(cents), { serialize: (m) => m.cents, deserialize: (c) => new Money(c) })"
    - { run: "await money(5); await money(6)", result: "Money { cents: 5 }" }

- name: version, ttl and the list
  core: true
  steps:
    - {
        run: "[await cache('v', () => 1, { version: 1 }), await cache('v', () => 2, { version: 1 }), await cache('v', () => 3, { version: 2 })]",
        result: "[ 1, 1, 3 ]",
      }
    - {
        run: "[await cache('t', () => 1, { ttl: 1e6 }), await cache('t', () => 2, { ttl: 1e6 }), await cache('t', () => 3, { ttl: 0 })]",
        result: "[ 1, 1, 3 ]",
      }
    - {
        run: "await cache.open('big')('', () => new Uint8Array(5000)); [await cache.keys(), await cache.delete('none')]",
        result: "[ [ 'v' ], false ]",
      }
    - { run: "%cache", has: ["5.02 kB", 's old  ""  (big)', '"v"'] }
    - { run: "%cache --clear", stdout: "The cache is empty.\n" }

- name: 200 MB go in and out
  steps:
    - run: &big "const big = await cache('big', () => { console.log('made'); const a = new Float64Array(25e6); a[25e6 - 1] = 7; return a })"
      stderr: ""
    - restart: true
    - { run: *big, stdout: "", stderr: "" }
    - { run: "await cache.clear(); [big.byteLength, big.at(-1)]", result: "[ 200000000, 7 ]" }

- name: a cached cell follows what it uses, and brings back its code too
  core: true
  files: { unit.ts: "export const unit = 1" }
  steps:
    - run: "import { unit } from './unit'\nfunction base() { return 2 }\nfunction rate() { return base() * unit }\nconst other = 1"
    - {
        run: &cell "%%cache\nconsole.log('ran'); let total = rate(); const next = () => ++total; class Box {}",
        stdout: "ran\n",
      }
    - run: "const other = 2\n%rm next Box"
    - { run: *cell, stdout: "Restored from the cache: total\n" }
    - { run: "[next(), new Box()]", result: "[ 3, Box {} ]" }
    - run: "function base() { return 5 }"
    - { run: *cell, stdout: "ran\n" }
    - run: "%%writefile unit.ts\nexport const unit = 10"
    - run: "import { unit } from './unit'"
    - { run: *cell, stdout: "ran\n" }
    - { run: "%%cache\nconst box = new Box()", has: "not cached: box is an instance of Box" }
    - { run: "%%cache\nconst half = 1; throw new Error('failed')", error: failed }
    - { run: "%%cache\nconst half = 1; throw new Error('failed')", error: failed }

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

- name: a cached cell goes by values, however they came about
  core: true
  steps:
    - run: "let n = 2; const rows = [{ at: new Date(5), tags: new Set(['a']), bytes: new Uint8Array(2) }]\nconst size = () => n + rows.length"
    - { run: &cell "%%cache\nconsole.log('ran'); const got = size()", has: ran }
    - restart: true
    - run: "const rows = [{ at: new Date(2 + 3), tags: new Set('a'), bytes: Uint8Array.of(0, 0) }]\nlet n = 1; n++\nconst size = () => n + rows.length"
    - { run: *cell, stdout: "Restored from the cache: got\n" }
    - run: "rows[0].bytes[1] = 1"
    - { run: *cell, stdout: "ran\n" }
    - run: "rows[0].tags.add('b')"
    - { run: *cell, stdout: "ran\n" }
    - run: "rows[0].at.setTime(6)"
    - { run: *cell, stdout: "ran\n" }
    - run: "n = -0"
    - { run: *cell, stdout: "ran\n" }
    - run: "n = 0"
    - { run: *cell, stdout: "ran\n" }
    - { run: *cell, stdout: "Restored from the cache: got\n" }

- name: a cached cell sees state that is not a plain variable
  core: true
  files: { store.ts: "export const seen: number[] = []" }
  steps:
    - run: "import { seen } from './store'\nclass Limits { static most = 1 }\nfunction tick() {}\ntick.count = 0\nnamespace Geo { export let unit = 1 }\n%env MODE a\n%args x"
    - run: &cell "%%cache\nconst got = [Limits.most, tick.count, Geo.unit, seen.length, process.env.MODE, args[0]].join()"
    - { run: *cell, has: Restored }
    - run: "Limits.most = 2"
    - run: *cell
    - run: "tick.count = 3"
    - run: *cell
    - { run: "got", result: "'2,3,1,0,a,x'" }
    - run: "Geo.unit = 4"
    - { run: *cell, messages: [] }
    - run: "seen.push(1)"
    - { run: *cell, messages: [] }
    - run: "%env MODE b"
    - { run: *cell, messages: [] }
    - run: "%args y"
    - { run: *cell, messages: [] }
    - run: "5"
    - run: &last "%%cache\nconst next = _ + 1"
    - run: "6"
    - run: *last
    - { run: "next", result: "7" }

- name: a cell that reads what cannot be compared runs, and says why
  core: true
  steps:
    - run: "class Jar { #n = 0; static #made = 0; add() { return ++this.#n } }\nconst jar = new Jar(), count = ((n) => () => ++n)(0), deep = { weak: new WeakMap() }"
    - { run: &jar "%%cache\nconst got = jar.add()", has: "jar is an instance of Jar, which cannot be compared" }
    - run: *jar
    - { run: "got", result: "2" }
    - { run: "%%cache\nconst got = count()", has: "count is a function" }
    - { run: "%%cache\nconst got = String(deep)", has: "deep.weak is an instance of WeakMap" }
    - { run: "%%cache\nconst got = new Jar().add()", has: "Jar keeps values of its own" }
    - { run: &unread "%%cache\nconst five = 5, later = () => jar", messages: [] }
    - { run: *unread, has: Restored }

- name: a hit repeats assignments, and a cell that changes an object is not stored
  core: true
  steps:
    - run: &start "let calls = 0; const log: number[] = []; const slow = () => ++calls * 7"
    - run: &cell "%%cache\nconst got = slow()"
    - { run: &push "%%cache\nlog.push(1); const size = log.length", has: "it changes the contents of log" }
    - restart: true
    - run: *start
    - { run: *cell, stdout: "Restored from the cache: got, calls\n" }
    - run: *push
    - { run: "[got, calls, log]", result: "[ 7, 1, [ 1 ] ]" }

- name: a cached cell follows files and folders, however it names them
  files: { data/a.txt: "1", other/data/a.txt: "1" }
  steps:
    - run: "import { readFile, readdir, writeFile } from 'node:fs/promises'\nconst read = (name: string) => readFile(`data/${name}`, 'utf8').catch(() => 'none')"
    - run: &cell "%%cache\nconst got = [await read('a.' + 'txt'), await read('b'), (await readdir('data')).length].join()"
    - { run: *cell, has: Restored }
    - run: "await writeFile('data/a.txt', '2')"
    - { run: *cell, messages: [] }
    - run: "await writeFile('data/b', '3')"
    - { run: *cell, messages: [] }
    - run: "await writeFile('data/c', '')"
    - { run: *cell, messages: [] }
    - run: "await writeFile('data/a.txt', '2')"
    - { run: *cell, has: Restored }
    - { run: "got", result: "'2,3,3'" }
    - run: &count "%%cache\nconst turn = Number(await read('b')) + 1; await writeFile('data/b', String(turn))"
    - run: *count
    - { run: "turn", result: "5" }
    - run: "%cd other"
    - run: *cell
    - { run: "got", result: "'1,none,1'" }

- name: a cached cell follows each of Node's ways to read
  host: node
  posix: true
  files:
    a: "1"
    b: "1"
    c.txt: "1"
    node_modules/reader/package.json: '{ "name": "reader" }'
    node_modules/reader/index.js: "const { readFileSync } = require('fs'); module.exports = (name) => readFileSync(name, 'utf8')"
  steps:
    - run: "import read from 'reader'"
    - run: &cell |
        %%cache
        const got = read('a') + (await fs.createReadStream('b').toArray()).join('') + child_process.execFileSync('cat', ['c.txt']) + fs.existsSync('d')
    - { run: *cell, has: Restored }
    - run: "!printf 2 > a"
    - { run: *cell, messages: [] }
    - run: "!printf 2 > b"
    - { run: *cell, messages: [] }
    - run: "!printf 2 > c.txt"
    - { run: *cell, messages: [] }
    - run: "!touch d"
    - run: *cell
    - { run: "got", result: "'222true'" }
    - {
        run: "%%cache\nfs.closeSync(fs.openSync('/dev/null', 'r'))",
        has: "it reads /dev/null, which cannot be compared",
      }

- name: a cached cell does not store what an outdated module gave
  core: true
  files: { unit.ts: "export const unit = () => 1", other.ts: "export {}" }
  steps:
    - run: "import { unit } from './unit'"
    - run: "%%writefile unit.ts\nexport const unit = () => 2"
    - run: "import './other'"
    - { run: &cell "%%cache\nconst got = unit()", has: "unit comes from a module that was edited" }
    - run: "import './unit'"
    - { run: *cell, messages: [] }
    - { run: "got", result: "2" }

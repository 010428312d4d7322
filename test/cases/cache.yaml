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
    node_modules/reader/package.json: '{ "name": "reader" }'
    node_modules/reader/index.js: "const { readFileSync } = require('fs'); module.exports = (name) => readFileSync(name, 'utf8')"
  steps:
    - run: "import read from 'reader'"
    - run: &cell |
        %%cache
        const got = read('a') + (await fs.createReadStream('b').toArray()).join('') + fs.existsSync('d')
    - { run: *cell, has: Restored }
    - run: "!printf 2 > a"
    - { run: *cell, messages: [] }
    - run: "!printf 2 > b"
    - { run: *cell, messages: [] }
    - run: "!touch d"
    - run: *cell
    - { run: "got", result: "'22true'" }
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

- name: a cached cell with an input that is not known runs, and says which
  core: true
  steps:
    - run: "import { writeFile } from 'node:fs/promises'\nconst dice = () => Math.random(), { floor } = Math"
    - { run: "%%cache\nconst a = dice()", has: "Math.random, which gives other values" }
    - { run: "%%cache\nconst a = new Date()", has: "Date, which reads the clock" }
    - { run: "%%cache\nconst a = (globalThis as any).k", has: "globalThis.k, whose inputs" }
    - { run: "%%cache\nconst a = RegExp.$1", has: "the last match" }
    - { run: "%%cache\nconst a = eval('1')", has: "it uses eval" }
    - { run: "%%cache\nconst a = (await import('node:path')).sep", has: "it calls import()" }
    - { run: "%%cache\nawait writeFile('out', '1')", has: "which changes files" }
    - { run: "%%cache\nprocess.env.MADE = 'yes'; const a = 1", has: "it changes the contents of MADE" }
    - { run: "%%cache\nconst a = Object.freeze([1])", has: "it freezes an object" }
    - { run: "%%cache\nlet n = 1; enum E { A = n }\nn++", has: "E keeps values that cannot be restored" }
    - {
        run: "%%cache\nclass Own { m() { return 1 } }\nOwn.prototype.m = () => 2;;",
        has: "Own.prototype.m has been given",
      }
    - { run: "%%cache\nconst a = 1\nhtml('<b>a</b>')", has: "Show that in another cell" }
    - run: &fine "%%cache\nconst a = Math.max(+new Date(5), 2); await new Promise((done) => setTimeout(done)); [a]"
    - { run: *fine, has: Restored, result: "[ 5 ]" }
    - run: "(Array.prototype as any).total = () => 1"
    - { run: *fine, has: "Array.prototype.total has been given a function" }

- name: a cached cell tells a frozen input and a hidden member, and stores no value that would lose either
  core: true
  steps:
    - run: "const box = { n: 1 }"
    - { run: &looks "%%cache\n[Object.isFrozen(box), Object.keys(box).length]", result: "[ false, 1 ]" }
    - { run: *looks, has: "it is in the cache" }
    - run: "Object.defineProperty(box, 'n', { enumerable: false })"
    - { run: *looks, result: "[ false, 0 ]" }
    - run: "Object.freeze(box)"
    - { run: *looks, result: "[ true, 0 ]" }
    - { run: *looks, has: "it is in the cache" }
    - { run: "%%cache\nconst a = Object.create(null, { hidden: { value: 1 } })", has: "hides a property" }
    - { run: "%%cache\nconst a = Object.defineProperty([1], 0, { writable: false })", has: "it freezes an object" }
    - { run: "%%cache\nconst a = /a/g; a.test('aa')", has: "in the middle of a search" }

- name: a cached cell sees what was done to a class and its ancestors
  core: true
  steps:
    - run: "class Base { static unit = 1; get size() { return Base.unit } *[Symbol.iterator]() { yield 1 } }"
    - run: "class Model extends Base { score() { return this.size + ((this as any).bonus ?? 0) } }"
    - run: &cell "%%cache\nconst v = new Model().score()"
    - { run: *cell, has: Restored }
    - run: "(Base.prototype as any).bonus = 5"
    - { run: *cell, messages: [] }
    - run: "Object.defineProperty(Base.prototype, 'size', { get: () => 10 })"
    - { run: *cell, has: "has been given a function" }
    - { run: v, result: "15" }

- name: a cached cell compares what a local module keeps to itself
  files:
    rate.ts: "import { base } from './base'\nlet rate = 1\nexport function setRate(n: number) { rate = n }\nexport const price = () => rate * base() + (process.env.EXTRA ?? '')"
    base.ts: "const factors = [2]\nexport const base = () => factors[0]\nexport const bump = () => factors[0]++"
    made.ts: "export const next = ((n) => () => ++n)(0)"
  steps:
    - run: &import "import { price, setRate } from './rate'\nimport { bump } from './base'\nimport { next } from './made'"
    - run: &cell "%%cache\nconst got = price()"
    - restart: true
    - run: *import
    - { run: *cell, has: Restored }
    - run: setRate(3)
    - { run: *cell, messages: [] }
    - run: bump()
    - { run: *cell, messages: [] }
    - run: "%env EXTRA=!"
    - { run: *cell, messages: [] }
    - { run: got, result: "'9!'" }
    - { run: "%%cache\nconst got = bump()", has: "it changes the contents of factors in base.ts" }
    - { run: "%%cache\nconst got = next()", has: "not cached" }

- name: a hit shares objects with its inputs as the run did
  files: { a.csv: "n\n1\n2\n" }
  steps:
    - run: &rows "const items = [{ n: 1 }, { n: 2 }], bytes = new Uint8Array(4)"
    - run: &cell "%%cache\nimport rows from './a.csv'\nconst big = items.filter(({ n }) => n > 1), last = rows[1], byRow = new Map([[rows[0], items]])"
    - restart: true
    - run: *rows
    - { run: *cell, has: Restored }
    - { run: "[big[0] === items[1], last === rows[1], byRow.get(rows[0]) === items]", result: "[ true, true, true ]" }
    - { run: "%%cache\nimport rows from './a.csv'\nconst n = rows.pop()!.n", has: "it changes the contents of rows" }
    - { run: "%%cache\nconst half = bytes.subarray(2)", has: "a view of an earlier array" }

- name: a cached cell trusts a package only while nothing has set it up
  host: node
  files:
    node_modules/kit/package.json: '{ "name": "kit", "version": "1.0.0" }'
    node_modules/kit/index.js: |
      let factor = 1
      exports.options = { offset: 0 }
      exports.scale = (n) => n * factor + exports.options.offset + Number(process.env.KIT ?? 0)
      exports.scale.Table = class extends Map {}
      exports.setFactor = (n) => { factor = n }
      exports.shell = () => String(require('child_process').execSync('echo 1'))
  steps:
    - run: &import "import { options, scale, setFactor, shell } from 'kit'\nscale(1)"
    - run: &cell "%%cache\nconst got = scale(2)"
    - restart: true
    - run: *import
    - { run: *cell, has: Restored }
    - run: "%env KIT=1"
    - { run: *cell, messages: [] }
    - { run: "%%cache\nconst said = shell()", has: "it starts a program" }
    - run: setFactor(5)
    - { run: *cell, has: "has set up kit" }
    - { run: got, result: "11" }

- name: a cached value survives a restart, with its types
  steps:
    - run: &load |
        const data = await cache('rows', async () => {
          console.log('computing')
          return { when: new Date(5), m: new Map([[1n, new Float64Array([1.5])]]) }
        })
      stdout: "computing\n"
    - restart: true
    - { run: *load, stdout: "" }
    - { run: "data.when.getTime() + data.m.get(1n)![0]", result: "6.5" }
    - { run: "data.nope", error: TS2339 }

- name: keys, delete, clear and named stores
  steps:
    - run: "await cache('a/../b c', () => 1); await cache('B', () => undefined); await cache.open('other')('z', () => 3)"
    - { run: "(await cache.keys()).sort().join()", result: "'B,a/../b c'" }
    - { run: "await cache<unknown>('B', () => 'again')", result: null }
    - { run: "await cache.delete('B'); (await cache.keys()).length", result: "1" }
    - {
        run: "await cache.clear(); (await cache.keys()).length + (await cache.open('other').keys()).length",
        result: "1",
      }

- name: one computation for concurrent callers, and failures are not stored
  steps:
    - run: "let calls = 0; const slow = async () => { calls++; await new Promise(r => setTimeout(r, 30)); return 7 }"
    - { run: "await Promise.all([cache('k', slow), cache('k', slow)]); calls", result: "1" }
    - { run: "await cache('bad', () => { throw new Error('no luck') })", error: no luck }
    - { run: "await cache('bad', () => 2)", result: "2" }

- name: what cannot be stored is named
  steps:
    - { run: "await cache('fn', () => ({ deep: { handler() {} } }))", error: deep.handler }

- name: a cached cell
  steps:
    - { run: "%%cache\nconsole.log('slow'); const total = 6 * 7", has: slow }
    - restart: true
    - { run: "%%cache\nconsole.log('slow'); const total = 6 * 7", lacks: slow }
    - { run: "total.toFixed(1)", result: "'42.0'" }
    - { run: "%%cache\nconsole.log('slow'); const total = 6 * 8", has: slow }

- name: "cache: a variable read by the cell's own function, called through an earlier one"
  steps:
    - run: "let k = 1\nfunction step() { return 0 }\nfunction solve() { return step() }"
    - run: &own "%%cache\nfunction step() { return k }\nconst r = solve()"
    - restart: true
    - run: "let k = 1\nfunction step() { return 0 }\nfunction solve() { return step() }"
    - run: k = 7
    - run: *own
    - { run: r, result: "7" }

- name: "cache: process.env when process is imported"
  host: node
  steps:
    - run: "import process from 'node:process'\n%env MODE=a"
    - run: &env "%%cache\nconst mode = process.env.MODE"
    - run: "%env MODE=b"
    - run: *env
    - { run: mode, result: "'b'" }

- name: "cache: a file read natively, whose name is in an earlier constant"
  host: node
  posix: true
  files: { d.csv: one }
  steps:
    - run: "import { execFileSync } from 'node:child_process'\nconst file = 'd.csv'"
    - run: &native "%%cache\nconst text = execFileSync('cat', [file]).toString().trim()"
    - run: "%%writefile d.csv\ntwo"
    - run: *native
    - { run: text, result: "'two'" }

- name: "cache: a method replaced on a prototype"
  steps:
    - run: class Model { score() { return 1 } }
    - run: &proto "%%cache\nconst v = new Model().score()"
    - run: Model.prototype.score = () => 2
    - run: *proto
    - { run: v, result: "2" }

- name: "cache: a required module that was loaded before"
  host: node
  files: { h.cjs: "exports.f = () => 1", g.cjs: "module.exports = require('./h.cjs')" }
  steps:
    - run: require('./g.cjs').f()
    - run: &req "%%cache\nconst v = require('./g.cjs').f()"
    - run: "%%writefile h.cjs\nexports.f = () => 2"
    - restart: true
    - run: *req
    - { run: v, result: "2" }

- name: "cache: _ after a hit is the cached cell's result"
  steps:
    - run: &res "%%cache\nconst a = 21\na * 2"
    - run: "7"
    - run: *res
    - { run: _, result: "42" }

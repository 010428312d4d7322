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

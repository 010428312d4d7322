- name: every kind of busy code stops
  files: { spin.ts: "export function spin(): void { do {} while (true) }" }
  steps:
    - run: "import { spin } from './spin'\nlet after = 0\nfunction* forever() { for (;;) yield 1 }"
    - { run: "spin()", interrupt_after: 0.3, error: [Interrupted, "spin.ts:1", "In[2]:1"] }
    - { run: "Math.max(...forever())", interrupt_after: 0.1, error: Interrupted }
    - { run: "await new Promise(() => setTimeout(spin))", interrupt_after: 0.3, error: Interrupted }
    - {
        run: "const again = (): unknown => Promise.resolve().then(again); again()",
        interrupt_after: 0.3,
        error: Interrupted,
      }
    - {
        run: "const next = () => queueMicrotask(next); next(); await new Promise(() => {})",
        interrupt_after: 0.3,
        error: Interrupted,
      }
    - {
        run: "a: for await (const _ of (async function* () { for (;;) yield 1 })()) continue a",
        interrupt_after: 0.3,
        error: Interrupted,
      }
    - { run: "for (;;) { try { spin() } finally { continue } }", interrupt_after: 0.3, error: Interrupted }
    - { run: "(() => { try { spin() } finally { return } })(); after++", interrupt_after: 0.3, error: Interrupted }
    - { run: "void new Promise(spin); after++", interrupt_after: 0.3, error: Interrupted }
    - {
        run: "function slow() { for (let i = 0; i < 1e7; i++); for (;;) new Array(1e6).fill(0).join() }\nslow()",
        interrupt_after: 0.5,
        error: Interrupted,
      }
    - { run: "await input('never answered')", stdin: [], interrupt_after: 0.3, error: Interrupted }
    - { run: "try { prompt('never answered') } catch { after++ }", stdin: [], interrupt_after: 0.3, error: Interrupted }
    - { run: "display(new Promise(() => {}))", interrupt_after: 0.3, error: Interrupted }
    - { run: "%test\ntest('hangs', () => new Promise(() => {}))", interrupt_after: 0.3, error: Interrupted }
    - { run: "await cache('k', () => new Promise(() => {}))", interrupt_after: 0.3, error: Interrupted }
    - { run: "[after, await cache('k', () => 1), await input()]", stdin: [x], result: "[ 0, 1, 'x' ]" }

- name: a stop reaches iterators, display hooks and the statement after a long call
  core: true
  steps:
    - run: "let after = 0; const endless = { [Symbol.iterator]: () => ({ next: () => ({ done: false, value: 1 }) }) }"
    - { run: "new Set(endless)", interrupt_after: 0.5, error: Interrupted }
    - { run: "({ _toHtml() { for (;;); } })", interrupt_after: 0.5, error: Interrupted, lacks: hook }
    - {
        run: "eval('for (const end = Date.now() + 1800; Date.now() < end; );'); after++",
        interrupt_after: 0.9,
        error: Interrupted,
      }
    - { run: "after", result: "0" }

- name: recursion stops by whichever branch it goes, and its source stays as written
  core: true
  steps:
    - run: |-
        const pick = (n: number): number => n < 1 ? 0 : n % 2 ? pick(n - 1) + pick(n - 1) : pick(n - 1) + pick(n - 1)
        function late(n: number): number { if (n < 1) return 0; function idle() { late(0) } { late(n - 1) } return late(n - 1) }
        function each(n: number): void { outer: for (const _ of [1, 2]) { if (!n) continue outer; each(n - 1) } }
    - { run: "pick(99)", interrupt_after: 0.4, error: Interrupted }
    - { run: "late(99)", interrupt_after: 0.4, error: Interrupted }
    - { run: "each(99)", interrupt_after: 0.4, error: Interrupted }
    - { run: "console.log(String(pick).slice(0, 45))", stdout: "(n) => n < 1 ? 0 : n % 2 ? pick(n - 1) + pick\n" }

- name: the global object cannot be locked
  core: true
  steps:
    - { run: "Object.freeze(globalThis)", error: "Cannot freeze the global object" }
    - { run: "Reflect.preventExtensions(globalThis)", error: "global object" }
    - {
        run: "const frozen = Object.freeze([1]); [Object.isFrozen(frozen), Object.freeze.name]",
        result: "[ true, 'freeze' ]",
      }

- name: a stop ends the cell's own leftovers, and no others
  core: true
  steps:
    - run: |
        let old = 0, ticks = 0, late = 0, cleaned = 0
        const gate = Promise.withResolvers<void>(), clean = () => cleaned++
        void setInterval(() => old++, 10)
    - run: |
        const early = 1, signal = interruptSignal()
        setInterval(() => ticks++, 10); void gate.promise.then(() => late++)
        try { await gate.promise; late++ } catch { late++ }
        const unreached = 1
      interrupt_after: 0.3
      error: Interrupted
    - { run: "try { for (;;); } finally { clean() }", interrupt_after: 0.3, error: Interrupted }
    - run: |
        const before = { old, ticks }
        gate.resolve()
        while (old < before.old + 5) await new Promise((done) => setTimeout(done, 10));
        [ticks - before.ticks, late, cleaned, early, signal.aborted, interruptSignal().aborted]
      result: "[ 0, 0, 1, 1, true, false ]"
    - { run: "unreached", error: TS2304 }

- name: a function's source runs elsewhere
  steps:
    - run: "async function sum(n: number): Promise<number> { try { for (const i of [n]) if (i) return i + await Promise.resolve(i - 1).then(sum) } finally {} return 0 }\nconst pair = () => ({ sum })"
    - { run: "await new Function(`${sum}; return (${pair})().sum(3)`)()", result: "6" }
    - { run: "String(pair)", result: "'() => ({ sum })'" }

- name: broken built-ins leave the kernel working
  steps:
    - run: |
        const broken = (): never => { throw new Error('patched') }, g = globalThis as any
        for (const owner of [Array.prototype, String.prototype, Map.prototype, Set.prototype, Promise.prototype, Function.prototype, Object, JSON, Reflect, Date].slice()) {
          for (const key of ['map', 'push', 'filter', 'slice', 'join', 'replace', 'split', 'get', 'set', 'add', 'then', 'call', 'apply', 'keys', 'entries', 'assign', 'create', 'parse', 'now', 'defineProperty']) if (key in owner) (owner as any)[key] = broken
        }
        g.Promise = g.setTimeout = g.postMessage = g.eval = broken; void 0
      has: Array.prototype.map
    - { run: "const n = 1 + 1; console.log('out'); ({ n })", result: "{ n: 2 }", stdout: "out\n" }
    - { run: "throw new Error('still told')", error: still told }
    - {
        run: "const { at } = Array.prototype; let calls = 0\nArray.prototype.at = function (i) { calls++; return at.call(this, i) }; void 0",
        stderr: "",
      }
    - { run: "calls = 0; [1].at(0); calls", result: "1" }

- name: a stack overflow in the midst of output or of a look for a stop
  steps:
    - run: "let depth = 0; const dive = (): number => { console.log(++depth); return dive() + 1 }"
    - { run: "dive()", error: RangeError, has: "\n999\n1000\n" }
    - {
        run: "const fall = (): number => fall() + 1; for (;;) try { fall() } catch {}",
        interrupt_after: 1,
        error: Interrupted,
      }
    - { run: "depth > 1000", result: "true" }

- name: hostile values
  steps:
    - {
        run: "new Proxy({ a: 1 }, { get() { throw 1 }, getPrototypeOf() { throw 2 }, ownKeys() { throw 3 } })",
        has: "a: 1",
      }
    - { run: "({ get outerHTML() { throw new Error('no') } })", has: Getter }
    - { run: "throw new Proxy({}, { getPrototypeOf() { throw 1 } })", error: cannot be shown }
    - { run: "throw Object.defineProperty(new Error(), 'message', { get() { throw 1 } })", error: cannot be shown }
    - {
        run: "({ [Symbol.for('nodejs.util.inspect.custom')]() { for (;;); } })",
        interrupt_after: 0.3,
        error: Interrupted,
      }
    - { run: "'x'.repeat(2e8)", has: more characters }
    - { run: "html('x'.repeat(1.1e8))", has: past the limit, result: null }
    - { run: "throw new Error('x'.repeat(1e8))", error: "more characters" }

- name: close in a worker
  host: browser
  steps:
    - { run: "const kept = 1; self.close()", error: close() }
    - { run: "postMessage('noise'); onmessage = null; kept", result: "1" }

- name: child processes and descriptors reach the cell
  host: node
  steps:
    - {
        run: "void child_process.execFileSync(process.execPath, ['-e', 'console.log(`child`); console.error(`err`)'], { stdio: 'inherit' })",
        stdout: "child\n",
        stderr: "err\n",
      }
    - { run: "void fs.writeSync(1, 'raw')", stdout: raw }
    - { run: "void process.stdout.end('last')", stdout: last }
    - { run: "void process.stdout.write(Buffer.from('é'))", stdout: é }
    - { run: "await util.promisify(setTimeout)(1, 'value')", result: "'value'" }

- name: after a crash, code comes back and lost variables are named
  host: node
  files: { one.ts: "export const one = 1" }
  steps:
    - run: "%env KEPT yes\nimport { one } from './one'\ninterface P { n: number }\nclass Base {}\nenum E { A = 4 }"
    - run: "class Sub extends Base { n = one }\nconst data = [1], make = (): P => new Sub()\nfunction total() { return data.length }"
    - run: "class Base { base = E.A }"
    - { run: "process.kill(process.pid, 'SIGKILL')", error: "lost: data (In[2])." }
    - { run: "[make(), process.env.KEPT]", result: "[ Sub { base: 4, n: 1 }, 'yes' ]", stderr: "" }
    - { run: "data", error: TS2304 }
    - { run: "const data = [1, 2]; total()", result: "2" }

- name: a signal that ends the runtime is named, and a crash between cells is told of
  host: node
  posix: true
  steps:
    - { run: "process.kill(process.pid, 'SIGKILL')", error: SIGKILL }
    - run: "const data = [1], make = () => 1"
    - run: "void process.on('SIGUSR2', () => process.abort()); process.env.RUNTIME = `${process.pid}`"
    - run: "!kill -USR2 $RUNTIME; while kill -0 $RUNTIME 2>/dev/null; do sleep 0.05; done; sleep 0.2"
    - { run: "typeof make", result: "'function'", has: "lost: data" }

- name: a cell whose types take too long runs unchecked, and variables stay
  steps:
    - run: "type Tree<D, P extends string> = D extends `x${infer R}` ? Tree<R, `${P}a`> | Tree<R, `${P}b`> : 0"
    - run: "type X = 'xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx'\nconst kept = 40\n2"
    # The compiler's own limit ends one such type after some seconds, but starts anew for the next.
    - run: |
        const slow: Tree<X, "0"> = 0, b: Tree<X, "1"> = 0, c: Tree<X, "2"> = 0, d: Tree<X, "3"> = 0, e: Tree<X, "4"> = 0
        let count = _
        class Box<T> { value?: T }
        enum Side { Left }
        function same<T>(x: T) { return x }
        kept + count
      result: "42"
      has: "warning: The types here take too long"
    - run: "count++\nconst box: Box<Side.Left> = new Box<Side>()\nsame<number>(count) + slow + _"
      result: "45"
      stderr: ""
    - { run: "class Crate extends Box<1> { override value = 1 as const }\nnew Crate().value", result: "1" }
    - { run: "const wrong: string = kept", error: TS2322 }
    - complete: '(null! as Tree<X, "">).‸'
      never: ['(null! as Tree<X, "">).toFixed']
    - run: |
        let f: Tree<X, "0">, g: Tree<X, "1">, h: Tree<X, "2">, i: Tree<X, "3">, j: Tree<X, "4">
        while (true);
      interrupt_after: 0.2
      error: Interrupted
    - { run: kept, result: "40" }

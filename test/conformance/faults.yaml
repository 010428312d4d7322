- name: interrupt keeps state
  steps:
    - run: "let spins = 0; function spin(): void { for (;;) spins++ }"
    - { run: "while (true) spins++", interrupt_after: 1, error: Interrupt }
    - { run: "await null; spin()", interrupt_after: 1, error: Interrupt }
    - { run: "await new Promise(() => {})", interrupt_after: 1, error: Interrupt }
    - { run: "for (;;) await null", interrupt_after: 1, error: Interrupt }
    - { run: "for (;;) { try { spin() } catch {} }", interrupt_after: 1, error: Interrupt }
    - {
        run: "function fib(n: number): number { return n < 2 ? n : fib(n - 1) + fib(n - 2) }\nfib(80)",
        interrupt_after: 1,
        error: Interrupt,
      }
    - { run: "spins > 0", result: "true" }

- name: an interrupted cell does not carry on
  steps:
    - run: "let beats = 0; const sleep = (ms: number) => new Promise(r => setTimeout(r, ms))"
    - { run: "for (;;) { beats++; await sleep(10) }", interrupt_after: 1, error: Interrupt }
    - { run: "await sleep(50); const before = beats; await sleep(200); beats - before", result: "0" }

- name: interrupt ends a shell command
  host: node
  steps:
    - { run: '!node -e "setTimeout(Date, 6e4)"', interrupt_after: 1, error: [] }
    - { run: "1", result: "1" }

- name: late output belongs to the cell that started it
  steps:
    - run: "void setTimeout(() => console.log('from one'), 400)"
    - { run: "await new Promise(r => setTimeout(r, 900))", stdout: "" }

- name: stray failures do not end the kernel
  steps:
    - run: "const kept = 11"
    - {
        run: "setTimeout(() => { throw new Error('late') }); void Promise.reject(new Error('lost')); await new Promise(r => setTimeout(r, 200))",
        has: [late, lost],
      }
    - { run: "const dive = (): number => dive() + 1; dive()", error: dive }
    - { run: "kept", result: "11" }

- name: exit and raw streams
  host: node
  steps:
    - { run: "process.stdout.write('ab'); void process.stderr.write('cd')", stdout: ab, stderr: cd }
    - { run: "const kept = 11; process.exit(3)", error: exit }
    - { run: "kept", result: "11" }

- name: patched built-ins do not break the kernel
  steps:
    - run: "JSON.stringify = () => 'x'; (Object.prototype as any).extra = 1; void 0"
    - { run: "1 + 1", result: "2" }

- name: awkward values print
  steps:
    - { run: "const loop: any = {}; loop.me = loop; loop", has: Circular }
    - { run: "Object.create(null)", has: null prototype }
    - { run: "({ get trap() { throw new Error('no') } })", has: Getter }
    - { run: "new Array(1e7).fill(0)", has: more items }
    - { run: "console.log('\\ud800 end')", has: end }

- name: a flood arrives whole
  steps:
    - { run: "for (let i = 0; i < 1e5; i++) console.log('line', i)", has: ["line 0\n", "line 50000\n", "line 99999\n"] }

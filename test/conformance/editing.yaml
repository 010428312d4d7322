- name: completion knows earlier cells and the current one
  steps:
    - run: "type Pet = { legs: number }; const cat: Pet = { legs: 4 }"
    - { complete: "cat.‸", gives: cat.legs, never: cat.cat }
    - { complete: "const dog = { tail: 1 }\ndog.ta‸", gives: "const dog = { tail: 1 }\ndog.tail" }
    - { complete: "if (true) { [cat].map(c => c.le‸", gives: "if (true) { [cat].map(c => c.legs" }

- name: completion of string literals and commands
  steps:
    - run: "function go(way: 'north' | 'south') {}"
    - { complete: "go('no‸')", gives: "go('north')" }
    - { complete: "%res‸", gives: "%reset" }
    - { complete: "%time\nMath.fl‸", gives: "%time\nMath.floor" }

- name: the cursor counts code points
  steps:
    - { complete: "const icon = '🙂🙂é'; Math.fl‸", gives: "const icon = '🙂🙂é'; Math.floor" }

- name: inspection gives signature and documentation
  steps:
    - run: "/** Doubles a length. */\nfunction twice(metres: number) { return metres * 2 }"
    - { inspect: "twi‸ce", has: ["metres: number", Doubles a length] }
    - { inspect: "twice(‸", has: "metres: number" }
    - { inspect: "[1].ma‸p", has: callback }

- name: is_complete
  steps:
    - { is_complete: "1 + 1", status: complete }
    - { is_complete: "function f() {", status: incomplete }
    - { is_complete: "const t = `a", status: incomplete }
    - { is_complete: "const = )", status: invalid }

- name: a compile error shows its context
  steps:
    - {
        run: "const a1 = 1\nconst a2 = 2\nconst a3: string = 3\nconst a4 = 4",
        error: [TS2322, "In[1]:3", const a2, const a4],
      }

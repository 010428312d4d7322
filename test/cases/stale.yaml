- name: a cell is stale through the functions that it called, and they are not
  core: true
  steps:
    - run: "const rate = 2"
    - run: "function price(n: number) { return n * rate }"
    - run: "const total = price(3)"
    - run: "function own() { return rate }\nconst direct = own()"
    - run: "console.log(rate)"
    - run: "const rate = 3"
    - run: "%stale"
      stdout: |
        In[3] (total): rate was declared again, and price depends on it
        In[4] (own, direct): rate was declared again
    - run: "%rm total own direct"
    - { run: "%stale", stdout: "No cell is stale.\n" }

- name: an assignment counts wherever it comes from, but not against its own cell
  core: true
  steps:
    - { cell: a, run: "let n = 1; const bump = (really = true) => really && n++" }
    - { cell: b, run: "const twice = n * 2" }
    - { cell: c, run: "bump(false)" }
    - { run: "%stale", stdout: "No cell is stale.\n" }
    - { cell: c, run: "bump()" }
    - { run: "%stale", stdout: "In[2] (twice): n was assigned\n" }
    - { cell: b, run: "const twice = n * 2" }
    - { cell: c, run: "n = twice" }
    - { run: "%stale", stdout: "In[7] (twice): n was assigned\n" }
    - { cell: b, run: "const twice = n * 2", deleted: [c] }
    - { cell: d, run: "const later = new Promise((done) => setTimeout(() => done(n = 9), 50))" }
    - { run: "void await later\n" }
    - { run: "%stale", has: "(twice): n was assigned" }

- name: a cell with an id is known by its last run, and needs no declaration
  steps:
    - { cell: a, run: "const width = 2" }
    - { cell: b, run: "console.log(width)" }
    - { cell: b, run: "console.log(width + 1)" }
    - { cell: a, run: "const width = 3" }
    - { run: "%stale", stdout: "In[3]: width was declared again\n" }
    - { cell: b, run: "width.nope", error: TS2339 }
    - { run: "%stale", stdout: "In[6]: width was declared again\n" }
    - { cell: b, run: "// nothing now" }
    - { run: "%stale", stdout: "No cell is stale.\n" }

- name: deleted cells, dropped and removed names, and types
  steps:
    - { cell: a, run: "const gone = 1" }
    - { cell: b, run: "const old = 1, removed = 2" }
    - { cell: c, run: "interface Row { a: number }" }
    - { cell: ra, run: "const fromGone = gone" }
    - { cell: rb, run: "old" }
    - { cell: rc, run: "function first(row: Row) { return row.a }" }
    - { cell: rd, run: "removed" }
    - { cell: re, run: "fromGone" }
    - { cell: b, run: "const renamed = 1, removed = 2", deleted: [a] }
    - { cell: c, run: "interface Row { a: number }", deleted: [a] }
    - { run: "%rm removed\n%stale", lacks: Row }
    - { cell: c, run: "interface Row { a: 1 }" }
    - run: "%stale"
      stdout: |
        In[4] (fromGone): gone comes from a cell that was deleted
        In[5]: old is no longer declared by its cell
        In[6] (first): Row was declared again
        In[7]: removed was removed
        In[8]: gone comes from a cell that was deleted, and fromGone depends on it
    - {
        run: "%stale",
        deleted: [rb, rc, rd, re],
        stdout: "In[4] (fromGone): gone comes from a cell that was deleted\n",
      }
    - { cell: ra, run: "const fromGone = gone" }
    - { run: "%stale", stdout: "No cell is stale.\n" }

- name: a value that a failed run left behind keeps its readers stale
  core: true
  steps:
    - { cell: a, run: "const text = '1'" }
    - { cell: b, run: &parse "const n = JSON.parse(text)" }
    - { cell: a, run: "const text = '{'" }
    - { cell: b, run: *parse, error: SyntaxError }
    - { cell: c, run: "n" }
    - { run: "%stale", stdout: "In[5]: text was declared again, and n depends on it\n" }

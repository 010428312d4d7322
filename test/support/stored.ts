/** The cells that wrote the stored-format fixtures, and what each must show when those are in place. */
export const STORED_CELLS = [
  {
    code: `const made = () => (console.log("computed"), { when: new Date(5), bytes: new Uint8Array(70000).fill(3), blob: new Blob(["b"]) })
const rows = await cache("rows", made, { version: 2 });
[rows.when.getTime(), rows.bytes[69999], await rows.blob.text()]`,
    text: "[ 5, 3, 'b' ]",
  },
  {
    code: `await cache.open("other")("é", () => (console.log("computed"), new Map([[1n, null]])))`,
    text: "Map(1) { 1n => null }",
  },
  { code: "const six = 6", text: "" },
  { code: "%%cache\nconst total = six * 7", text: "Restored from the cache: total" },
  { code: "total", text: "42" },
  {
    code: "interface Row { n: number }\nclass Maker { row(): Row { return { n: 2 } } }\nconst one = () => path.join('a').length",
    text: "",
  },
  { code: "%%cache\nconst made = new Maker().row().n + one()", text: "Restored from the cache: made" },
  { code: "made", text: "3" },
];

const base = "/project/";

export default {
  base,
  head: [["script", { type: "module", src: `${base}tsnb/tsnb-embed.js`, "data-upgrade": "" }]],
  markdown: { lineNumbers: true },
};

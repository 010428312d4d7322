import starlight from "@astrojs/starlight";

const base = "/project/";
const head = [{ tag: "script", attrs: { type: "module", src: `${base}tsnb/tsnb-embed.js`, "data-upgrade": true } }];

export default { base, integrations: [starlight({ title: "Docs", head, pagefind: false })] };

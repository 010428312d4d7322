const baseUrl = "/project/";

export default {
  title: "Docs",
  url: "https://example.com",
  baseUrl,
  scripts: [{ src: `${baseUrl}tsnb/tsnb-embed.js`, type: "module", "data-upgrade": "" }],
  presets: [["classic", { docs: { routeBasePath: "/" }, blog: false }]],
  themeConfig: { colorMode: { respectPrefersColorScheme: true } },
};

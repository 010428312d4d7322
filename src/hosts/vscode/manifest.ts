/** The extension's package.json, and the names in it that its code needs. */
import { VERSION } from "../../common/version.ts";
import { VIEW_TYPE } from "../../common/views.ts";

export const NOTEBOOK_TYPE = "jupyter-notebook";
export const CONTROLLER = "tsnb";
export const RENDERER = "tsnb-renderer";
export const SERVER_PLUGIN = "tsnb-server-plugin";
export const VARIABLES_VIEW = "tsnb.variables";
/** Is set while a notebook of tsnb's is open. */
export const IN_USE = "tsnb.isInUse";

/** Stands for ipywidgets' type. A renderer of that would be offered the widgets of Python's notebooks too. */
export const LIVE_WIDGET = "application/vnd.tsnb.widget.v1+json";

export const COMMANDS = {
  create: "tsnb.newNotebook",
  runStale: "tsnb.runStale",
  runNeeded: "tsnb.runNeeded",
  restart: "tsnb.restart",
};

const IS_SELECTED = `notebookKernel == 'tsnb.tsnb/${CONTROLLER}'`;

export const MANIFEST = {
  name: "tsnb",
  publisher: "tsnb",
  version: VERSION,
  displayName: "tsnb: TypeScript notebooks",
  description: "Runs and type-checks TypeScript notebooks, with no Python and no Jupyter",
  license: "MIT",
  icon: "dist/web/logo-64x64.png",
  categories: ["Notebooks"],
  engines: { vscode: "^1.104.0" },
  main: "./extension.cjs",
  extensionKind: ["workspace"],
  activationEvents: [`onNotebook:${NOTEBOOK_TYPE}`],
  capabilities: {
    untrustedWorkspaces: { supported: false, description: "A notebook's cells run code and fetch packages." },
    virtualWorkspaces: { supported: false, description: "The kernel reads the notebook's folder from a disk." },
  },
  contributes: {
    commands: [
      { command: COMMANDS.create, title: "New TypeScript Notebook", shortTitle: "TypeScript Notebook" },
      { command: COMMANDS.runStale, title: "Run Stale Cells", icon: "$(sync)" },
      { command: COMMANDS.restart, title: "Restart Kernel", shortTitle: "Restart", icon: "$(debug-restart)" },
    ].map((command) => ({ ...command, category: "tsnb" })),
    menus: {
      "file/newFile": [{ command: COMMANDS.create, group: "notebook" }],
      commandPalette: [COMMANDS.runStale, COMMANDS.restart].map((command) => ({ command, when: IS_SELECTED })),
      "notebook/toolbar": [COMMANDS.runStale, COMMANDS.restart].map((command, index) => ({
        command,
        when: IS_SELECTED,
        group: `navigation/execute@${index + 1}`,
      })),
    },
    views: { explorer: [{ id: VARIABLES_VIEW, name: "Notebook Variables", icon: "$(variable-group)", when: IN_USE }] },
    viewsWelcome: [{ view: VARIABLES_VIEW, contents: "Run a cell of a tsnb notebook to see its variables here." }],
    configuration: {
      title: "tsnb",
      properties: {
        "tsnb.node": {
          type: "string",
          default: "",
          scope: "machine-overridable",
          description: "The Node that new kernels run on. If empty, the one on the PATH, or else VS Code's own.",
        },
        "tsnb.runStaleCells": {
          type: "boolean",
          default: false,
          scope: "resource",
          description: "Run stale cells after each run, and when a widget that they read has moved.",
        },
      },
    },
    notebookRenderer: [
      {
        id: RENDERER,
        displayName: "tsnb",
        entrypoint: "./renderer.js",
        requiresMessaging: "optional",
        mimeTypes: [
          LIVE_WIDGET,
          VIEW_TYPE,
          "application/vnd.plotly.v1+json",
          ...["vegalite.v5", "vegalite.v6", "vega.v5", "vega.v6"].map((name) => `application/vnd.${name}+json`),
        ],
      },
    ],
    typescriptServerPlugins: [{ name: SERVER_PLUGIN, enableForWorkspaceTypeScriptVersions: true }],
  },
};

/** The little that we use of a module which the page has from `jupyterlab_widgets`. */
declare module "@jupyter-widgets/base" {
  export interface IJupyterWidgetRegistry {
    registerWidget(data: { name: string; version: string; exports(): Promise<object> }): void;
  }
  export const IJupyterWidgetRegistry: import("@lumino/coreutils").Token<IJupyterWidgetRegistry>;
}

/** As the build makes it of its AMD module. */
declare module "anywidget" {
  export default function createClasses(base: object): object;
}

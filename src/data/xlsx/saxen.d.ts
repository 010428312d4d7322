/** The package has no types. This is what tsnb uses of it. */
declare module "saxen" {
  export class Parser {
    on(event: "openTag", listener: (name: string, attributes: () => Record<string, string>) => void): void;
    on(event: "closeTag" | "text" | "cdata", listener: (nameOrText: string) => void): void;
    write(xml: string): void;
    end(): void;
  }
}

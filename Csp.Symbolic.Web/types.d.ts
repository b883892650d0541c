// What passes between the page, the worker and the library. The records of the same names in C# describe each part.

export interface Request {
  model: string;
  fileName: string;
  command: string;
  options: string;
  fields: Record<string, string>;
  view: string;
  width: number;
}

export interface Reply {
  blocks?: Block[];
  text?: string;
  error?: Fault;
  warnings: string[];
  commandLine?: string;
  splits: string[];
}

export interface Fault {
  message: string;
  line?: number;
  column?: number;
}

export type Block =
  | { kind: "heading"; text: Span[]; level: number }
  | { kind: "paragraph"; text: Span[] }
  | { kind: "listing"; text: string }
  | { kind: "table"; caption: Span[]; header: Span[][]; rows: Span[][][] }
  | { kind: "figure"; caption: Span[]; svg: string }
  | { kind: "math"; tex: string };

export interface Span {
  words?: string;
  tex?: string;
  typed?: string;
}

export interface Catalog {
  commands: CommandEntry[];
  examples: Example[];
  formats: string[];
  mostFileBytes: number;
}

export interface CommandEntry {
  name: string;
  description: string;
  options: OptionEntry[];
  hasFormats: boolean;
  hasPlot: boolean;
}

export interface OptionEntry {
  name: string;
  value?: string;
  description: string;
}

export interface Example {
  fileName: string;
  title: string;
  text: string;
}

export interface Exports {
  Describe(): string;
  Decode(bytes: Uint8Array): string;
  Answer(request: string, progress: (step: string) => void): string;
}

/** What the user has typed and chosen. */
export type Job = Omit<Request, "view" | "width">;

/** From the page to the worker. */
export type Call = { kind: "describe" } | { kind: "decode"; bytes: Uint8Array } | { kind: "answer"; request: Request };

/** From the worker to the page. */
export type Notice =
  { kind: "progress"; step: string } | { kind: "done"; value: unknown } | { kind: "failed"; reason: string };

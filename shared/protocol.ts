// The custom requests. Results take their location type as a parameter: the engine fills in file offsets, the wire has LSP locations.
export interface Position { line: number; character: number }
export interface Range { start: Position; end: Position }
export interface Location { uri: string; range: Range }
export interface At { textDocument: { uri: string }; position: Position }

export const Requests = {
  aliases: 'aliaslens/aliases',
  relate: 'aliaslens/relate',
  state: 'aliaslens/state',
  graph: 'aliaslens/graph',
  status: 'aliaslens/status',
  fileStatus: 'aliaslens/fileStatus',
  statistics: 'aliaslens/statistics',
} as const;

export const Notifications = {
  /** Server to client, with a `StatusChange`; sent only to a client that sets `InitializationOptions.statusNotifications`. */
  statusChanged: 'aliaslens/statusChanged',
} as const;

/** Commands that the client runs. Hover links to them, each with one `At` as its argument. */
export const ClientCommands = {
  why: 'aliaslens.why',
  findAllAliases: 'aliaslens.findAllAliases',
  showGraph: 'aliaslens.showGraph',
} as const;

export interface InitializationOptions {
  /** The client has the `ClientCommands` and trusts links to them. */
  commandLinks?: boolean;
  statusNotifications?: boolean;
  /** Settings, from a client that has no other way to send them. */
  settings?: unknown;
}

export type Verdict = 'must' | 'may' | 'no';
export interface Step<L = Location> { location: L; message: string }

/** Can be cancelled, and reports `$/progress` on `workDoneToken`. */
export interface AliasesParams extends At {
  /** `function`: the expressions in scope, each once. `occurrences`: every traced use in the function. `workspace`: those of all functions. */
  scope?: 'function' | 'occurrences' | 'workspace';
  workDoneToken?: string | number;
}

export interface Alias<L = Location> {
  expression: string;
  kind: 'must' | 'may' | 'same-object';
  traced: boolean;
  /** C text, or `called from parse.c:88`. */
  condition?: string;
  location: L;
  /** The function that holds `location`. */
  function?: string;
  /** What is done through the expression there. */
  access?: 'read' | 'write' | 'free';
  /** For `same-object`: how many bytes after the queried pointer it points, when that is a constant. */
  distance?: number;
  /** The call that `condition` names. */
  caller?: L;
  /** The assignments and calls that make it an alias. */
  trail?: Step<L>[];
}

export interface AliasesResult<L = Location, R = Range> {
  expression: string;
  range: R;
  /** The expression with its type, as a declaration would have it: `char *cursor`. */
  declaration: string;
  pointsTo: { label: string; location?: L }[];
  aliases: Alias<L>[];
  caveats: string[];
}

export interface RelateParams extends At { left: string; right: string }
export interface RelateResult<L = Location> {
  verdict: Verdict;
  condition?: string;
  /** The call that `condition` names. */
  caller?: L;
  trail: Step<L>[];
  caveats: string[];
}

export interface StateParams extends At { expressions?: string[] }
export interface StateResult { contexts: { condition: string; values: Record<string, string> }[]; exact: boolean }

export type GraphStage = 'full' | 'interface' | 'linked';
export interface GraphParams extends At { stage?: GraphStage }

/** A piece of storage that the function can reach. */
export interface GraphNode<L = Location> {
  id: number;
  /** `value`: a variable, argument or result that holds an address. `storage`: what addresses point to. `outside`: all that has escaped. */
  kind: 'value' | 'storage' | 'outside';
  /** The variables and allocations it stands for, or an expression that reaches it. */
  labels: string[];
  /** Offsets into it are known only up to a multiple of this. */
  stride?: number;
  location?: L;
}

/** The bytes at `offset` of `from` hold the address of `to`, plus `added`. */
export interface GraphEdge {
  from: number;
  to: number;
  offset: number;
  width: number;
  stride?: number;
  added: number;
  field?: string;
  /** `assigned`: some store makes it. `induced`: it is only read. */
  mode: 'assigned' | 'induced';
}

export interface GraphResult<L = Location> {
  function: string;
  stage: GraphStage;
  location: L;
  nodes: GraphNode<L>[];
  edges: GraphEdge[];
  /** The node of the pointer at the requested position. */
  focus?: number;
}

export interface StatusParams { wait?: boolean }
export interface ChangeCounts { cfgNodes: number; functions: number; callEdges: number }

export interface SkippedFunction<L = Location> { name: string; location: L; reason: string }

export interface StatusResult<L = Location> {
  idle: boolean;
  files: number;
  functions: number;
  skipped: SkippedFunction<L>[];
  lastChange: ChangeCounts;
}

/** Sent when work starts, advances and ends. Once `idle`, answers may differ from earlier ones: views should ask again. */
export interface StatusChange {
  idle: boolean;
  /** Source files read so far, of `total`. */
  done: number;
  total: number;
}

export interface FileStatusParams { textDocument: { uri: string } }

/** Something that makes answers wider than they need be. */
export interface FileProblem<L = Location> {
  kind: 'missing-header' | 'preprocessor' | 'syntax' | 'limit' | 'configuration';
  /** Names the cause and, where there is one, the fix. */
  message: string;
  location?: L;
  header?: string;
  /** For `missing-header`: a folder that has the header, to add to `aliaslens.includePaths`. */
  includePath?: string;
}

export interface FileStatusResult<L = Location> {
  /** The flags that the file is read with, as a compiler would take them. */
  flags: string[];
  /** `neighbour`: borrowed from the database entry of a file near by. */
  origin: 'compile_commands.json' | 'neighbour' | 'compile_flags.txt' | 'guessed';
  /** The file that the flags came from. */
  originUri?: string;
  /** For a header or an included .c file: the source file that it is read through. */
  readThrough?: string;
  problems: FileProblem<L>[];
  /** This file's functions that were not analysed. */
  skipped: SkippedFunction<L>[];
}

export interface StatisticsResult<L = Location> {
  files: number;
  lines: number;
  functions: number;
  skipped: SkippedFunction<L>[];
  problems: FileProblem<L>[];
  /** Since the server started. */
  milliseconds: Record<'scan' | 'models' | 'frontEnd' | 'link', number>;
  /** Counts from the graphs. Their names may change between versions. */
  sizes: Record<string, number>;
}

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
} as const;

export type Verdict = 'must' | 'may' | 'no';
export interface Step<L = Location> { location: L; message: string }

export interface AliasesParams extends At { scope?: 'function' | 'workspace' }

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
export interface RelateResult<L = Location> { verdict: Verdict; condition?: string; trail: Step<L>[]; caveats: string[] }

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

export interface StatusResult<L = Location> {
  idle: boolean;
  files: number;
  functions: number;
  skipped: { name: string; location: L; reason: string }[];
  lastChange: ChangeCounts;
}

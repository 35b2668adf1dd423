/** What the server is asked, and what it replies. */

/** The server's commands. The client library registers these names, so the extension must not. */
export interface Commands {
  'surmise.run': { request: RunRequest; reply: Report };
  'surmise.evaluate': { request: EvaluateRequest; reply: Report };
  'surmise.explain': { request: ExplainRequest; reply: { explanation: Explanation | null; diagnostics: Diagnostic[] } };
  'surmise.graph': { request: Pick<RunRequest, 'uri' | 'set' | 'live'>; reply: { graph: Graph | null } };
}

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface RunRequest {
  uri: string;
  show?: string[] | undefined;
  query?: string | undefined;
  maxRank?: number;
  set?: Record<string, string> | undefined;
  learn?: boolean | undefined;
  /** Within the limits for evaluating while one types, and with no progress. */
  live?: boolean;
}

export interface EvaluateRequest {
  uri: string;
  range: Range;
  expression?: string;
  live?: boolean;
}

export interface Outcome {
  answer: string;
  value: string;
}

export type ExplainRequest = Omit<RunRequest, 'maxRank'> & Outcome;

export interface Report {
  answers: Answer[];
  printed: string[];
  diagnostics: Diagnostic[];
  hasGraph?: boolean;
}

export interface Answer {
  name: string;
  kind: string;
  complete: boolean;
  /** Less plausible outcomes may follow. */
  more?: boolean;
  rows: Row[];
  facts?: Record<string, number>;
  range?: Range;
}

export interface Row {
  value: string;
  rank?: number;
  probability?: number;
  exact?: string;
  bounds?: [low: number, high: number];
  given?: string;
  /** The value taken apart, if it is a plan, a history or a diagnosis. */
  steps?: Stretch[];
  range?: Range;
}

/** Steps in a row that read alike. */
export interface Stretch {
  first: number;
  last: number;
  value: string;
}

export interface Remark {
  message: string;
  /** Both count from 1. */
  start: { line: number; column: number };
}

export interface Diagnostic extends Remark {
  code: string;
  severity: 'error' | 'warning' | 'info' | 'hint';
  related?: Remark[];
}

export interface Explanation extends Outcome {
  verdict: 'possible' | 'ruled-out' | 'never-produced';
  complete: boolean;
  summary: string;
  steps: Step[];
}

export interface Step {
  kind: 'choice' | 'observation' | 'violation' | 'result' | 'gap';
  text: string;
  cost?: string;
  /** The text with its cost. */
  label: string;
  range: Range;
}

export interface Graph {
  states: { facts: string[]; initial?: number }[];
  transitions: Transition[];
  complete: boolean;
}

export interface Transition {
  from: number;
  to: number;
  actions: { name: string; probability: number }[];
}

/** A policy and an estimate are not outcomes of a run. */
export function hasOutcomes({ kind }: Answer): boolean {
  return kind !== 'policy' && kind !== 'estimate';
}

export function firstError(diagnostics: Diagnostic[]): string | undefined {
  const error = diagnostics.find(({ severity }) => severity === 'error');
  return error && `line ${error.start.line}: ${error.message}`;
}

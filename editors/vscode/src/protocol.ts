/** The data that passes from the server, through the extension, to the results page. */

/** The server's command. The client library registers this name, so the extension must not. */
export const RUN_COMMAND = 'surmise.run';

export interface RunRequest {
  uri: string;
  show?: string[];
  query?: string;
  maxRank?: number;
  set?: Record<string, string>;
  learn?: boolean;
}

export interface Report {
  answers: Answer[];
  printed: string[];
  diagnostics: Diagnostic[];
}

export interface Answer {
  name: string;
  kind: string;
  complete: boolean;
  /** Less plausible outcomes may follow. */
  more?: boolean;
  rows: Row[];
  facts?: Record<string, number>;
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

/** All that the results page shows. */
export interface Results {
  report: Report;
  /** Significant digits of a probability. */
  digits: number;
}

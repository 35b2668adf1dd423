/** What passes between the extension and a results page. */
import type { Explanation, Graph, Outcome, Range, Report } from './protocol';

/** All that a page shows. A message to it holds just the parts that have changed. */
export interface PageState {
  report: Report;
  /** Names what was asked. The order and place that the user chose last while it stays the same. */
  subject: string;
  /** False for an expression, whose values are not outcomes of the program. */
  explains: boolean;
  graph: Graph | null;
  explanation: Explanation | null;
  /** Significant digits of a probability. */
  digits: number;
  pinned: boolean;
  /** Set while the report is about an earlier text. */
  stale: Staleness | null;
}

export type Staleness = { cause: 'updating' | 'edited' | 'closed' } | { cause: 'error'; message: string };

/** A range is one in the text that the report is about. */
export type Action =
  | { type: 'ready' | 'rerun' | 'togglePin' | 'clearExplanation' }
  | { type: 'copy'; text: string }
  | { type: 'reveal'; range: Range; focus: boolean }
  | { type: 'explain'; outcome: Outcome };

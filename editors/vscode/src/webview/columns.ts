import type { Answer, Row } from '../protocol';
import { element } from './dom';
import { interval, percent } from './numbers';

export interface Column {
  heading: string;
  style: 'value' | 'figure' | 'chart';
  cell: (row: Row, digits: number) => Node | string | undefined;
}

const VALUE: Column = { heading: 'Outcome', style: 'value', cell: ({ value }) => value };

/** A table has the columns that some row of it fills, so one list serves every kind of answer. */
const COLUMNS: Column[] = [
  { heading: 'Given', style: 'value', cell: ({ given }) => (given === '' ? undefined : given) },
  VALUE,
  { heading: 'Rank', style: 'figure', cell: ({ rank }) => rank?.toString() },
  {
    heading: 'Probability',
    style: 'figure',
    cell: ({ probability }, digits) => (probability === undefined ? undefined : percent(probability, digits)),
  },
  { heading: 'Exact', style: 'figure', cell: ({ exact }) => (exact?.includes('/') ? exact : undefined) },
  { heading: 'Bounds', style: 'figure', cell: ({ bounds }, digits) => bounds && interval(bounds, digits) },
  { heading: '', style: 'chart', cell: bar },
];

/** What a row's value is, where it is no outcome. */
const VALUE_HEADINGS: Partial<Record<string, string>> = { policy: 'Best choice', estimate: 'Component' };

export function columnsOf({ kind, rows }: Answer, digits: number): Column[] {
  // An estimate that has not settled has no bounds but 0 and 1.
  const useful = COLUMNS.filter(({ heading }) => kind !== 'estimate' || heading !== 'Bounds');
  return useful
    .filter((column) => rows.some((row) => column.cell(row, digits) !== undefined))
    .map((column) => (column === VALUE ? { ...column, heading: VALUE_HEADINGS[kind] ?? column.heading } : column));
}

/** Ranks have no scale of their own; this one is that of the bars in a hover. */
export function bar({ rank, probability }: Row): Node | undefined {
  const share = rank === undefined ? probability : 1 / (rank + 1);
  if (share === undefined) {
    return undefined;
  }
  const drawn = element('div', 'bar');
  drawn.style.width = `${share * 100}%`;
  return drawn;
}

import type { ComponentChildren, JSX } from 'preact';
import { figure, interval, percent } from '../numbers';
import type { Answer, Row } from '../protocol';
import { compareValues } from './values';

export interface Column {
  heading: string;
  style: 'value' | 'figure' | 'figure exact' | 'chart';
  cell: (row: Row, digits: number) => ComponentChildren;
  compare?: (left: Row, right: Row) => number;
}

const VALUE: Column = {
  heading: 'Outcome',
  style: 'value',
  // A blank outcome would be an empty row.
  cell: ({ value }) => (value.trim() === '' ? `"${value}"` : value),
  compare: (left, right) => compareValues(left.value, right.value),
};

const byProbability = (left: Row, right: Row): number => (left.probability ?? 0) - (right.probability ?? 0);

/** A sequence has its figure and its bar in one cell, which leaves the width to its steps. */
export const SEQUENCE_PROBABILITY: Column = {
  heading: 'Probability',
  style: 'figure',
  cell: (row, digits) => [figure(row, digits), bar(row)],
  compare: byProbability,
};

/** A table has the columns that some row of it fills, so one list serves every kind of answer. */
const COLUMNS: Column[] = [
  {
    heading: 'Given',
    style: 'value',
    cell: ({ given }) => (given === '' ? undefined : given),
    compare: (left, right) => compareValues(left.given ?? '', right.given ?? ''),
  },
  VALUE,
  {
    heading: 'Rank',
    style: 'figure',
    cell: ({ rank }) => rank,
    compare: (left, right) => (left.rank ?? 0) - (right.rank ?? 0),
  },
  {
    heading: 'Probability',
    style: 'figure',
    cell: ({ probability }, digits) => (probability === undefined ? undefined : percent(probability, digits)),
    compare: byProbability,
  },
  { heading: 'Exact', style: 'figure exact', cell: ({ exact }) => (exact?.includes('/') ? exact : undefined) },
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
export function share({ rank, probability }: Omit<Row, 'value'>): number | undefined {
  return rank === undefined ? probability : 1 / (rank + 1);
}

function bar(row: Row): JSX.Element | undefined {
  const length = share(row);
  return length === undefined ? undefined : <div class="bar" style={{ width: `${length * 100}%` }} />;
}

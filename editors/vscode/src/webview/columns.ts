import type { Row } from '../protocol';
import { element } from './dom';
import { interval, percent } from './numbers';

export interface Column {
  heading: string;
  style: 'value' | 'figure' | 'chart';
  cell: (row: Row, digits: number) => Node | string | undefined;
}

/** A table has the columns that some row of it fills, so one list serves every kind of answer. */
export const COLUMNS: Column[] = [
  { heading: 'Given', style: 'value', cell: ({ given }) => given },
  { heading: 'Outcome', style: 'value', cell: ({ value }) => value },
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

/** Ranks have no scale of their own; this one is that of the bars in a hover. */
function bar({ rank, probability }: Row): Node | undefined {
  const share = rank === undefined ? probability : 1 / (rank + 1);
  if (share === undefined) {
    return undefined;
  }
  const drawn = element('div', 'bar');
  drawn.style.width = `${share * 100}%`;
  return drawn;
}

import type { JSX } from 'preact';
import type { Row } from '../protocol';

/** A browser ignores a greater `colspan`. */
const WIDEST_CELL = 1000;

export interface Timeline {
  headings: JSX.Element[];
  cells: (row: Row) => JSX.Element[];
}

/**
 * Plans, histories or diagnoses, with time running to the right. Steps at which no row changes share
 * a column, so waiting a thousand steps takes no more room than waiting one.
 */
export function timeline(rows: Row[]): Timeline {
  const changes = new Set(rows.flatMap(({ steps = [] }) => steps.flatMap(({ first, last }) => [first, last + 1])));
  const borders = [...changes].sort((left, right) => left - right);
  const columnAt = new Map(borders.map((step, column) => [step, column]));
  const headings = borders.slice(1).map((next, column) => {
    const first = borders[column] ?? 0;
    return <th class="time">{next - first === 1 ? `Step ${first}` : `Steps ${first}–${next - 1}`}</th>;
  });

  const cells = ({ steps = [], value }: Row): JSX.Element[] => {
    if (steps.length === 0) {
      return spanning(Math.max(headings.length, 1), <span class="note">{value}</span>);
    }
    let reached = 0;
    const drawn = steps.flatMap(({ first, last, value }) => {
      const [from = 0, to = 0] = [columnAt.get(first), columnAt.get(last + 1)];
      const gap = spanning(from - reached);
      reached = to;
      const parts = value.split(' & ').map((part, index, all) => <span>{index < all.length - 1 ? `${part} & ` : part}</span>);
      return [...gap, ...spanning(to - from, <div class="event">{parts}</div>)];
    });
    return [...drawn, ...spanning(headings.length - reached)];
  };
  return { headings: headings.length > 0 ? headings : [<th class="time">Steps</th>], cells };
}

function spanning(columns: number, content?: JSX.Element): JSX.Element[] {
  return Array.from({ length: Math.ceil(columns / WIDEST_CELL) }, (_, index) => (
    <td class="time" colSpan={Math.min(columns - index * WIDEST_CELL, WIDEST_CELL)}>
      {content}
    </td>
  ));
}

import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Answer, Row } from '../protocol';
import { type Column, columnsOf, SEQUENCE_PROBABILITY } from './columns';
import { More, usePaging } from './controls';
import { Rows } from './rows';
import { timeline } from './timeline';

const FIRST_ROWS = 200;

interface Order {
  heading: string;
  direction: 'ascending' | 'descending';
}

export interface TableProps {
  answer: Answer;
  digits: number;
  explains: boolean;
  isCurrent: boolean;
}

export function Table({ answer, digits, explains, isCurrent }: TableProps): JSX.Element {
  const [order, setOrder] = useState<Order>();
  const isTimeline = answer.rows[0]?.steps !== undefined;
  const columns = useMemo(() => (isTimeline ? [SEQUENCE_PROBABILITY] : columnsOf(answer, digits)), [answer, digits]);
  const paging = usePaging(useMemo(() => sorted(answer.rows, columns, order), [answer, columns, order]), FIRST_ROWS);
  const steps = isTimeline ? timeline(paging.shown.map(({ row }) => row)) : undefined;
  const lines = paging.shown.map(({ row, key }) => ({
    key,
    cells: [columns.map(({ style, cell }) => <td class={style}>{cell(row, digits)}</td>), steps?.cells(row)],
    source: row.range ?? answer.range,
    outcome: explains ? { answer: answer.name, value: row.value } : undefined,
  }));
  return (
    <>
      <div class="scroller">
        <table role="grid" aria-label={answer.name} class={isTimeline ? 'timeline' : ''}>
          <thead>
            <tr>
              {columns.map((column) => heading(column, order, setOrder))}
              {steps?.headings}
              {explains && <td class="actions" />}
            </tr>
          </thead>
          <Rows lines={lines} isCurrent={isCurrent} onEnd={paging.left > 0 ? paging.showMore : undefined} />
        </table>
      </div>
      <More paging={paging} noun="rows" />
    </>
  );
}

/** A click sorts upwards, a second one downwards, and a third brings back the most plausible rows. */
function heading(column: Column, order: Order | undefined, setOrder: (order?: Order) => void): JSX.Element {
  const direction = order?.heading === column.heading ? order.direction : undefined;
  const onClick = (): void => {
    const next = direction === undefined ? 'ascending' : 'descending';
    setOrder(direction === 'descending' ? undefined : { heading: column.heading, direction: next });
  };
  return (
    <th key={column.heading} class={column.style} aria-sort={direction}>
      {column.compare ? (
        <button class="sort" title="Sort" onClick={onClick}>
          {column.heading}
        </button>
      ) : (
        column.heading
      )}
    </th>
  );
}

function sorted(rows: Row[], columns: Column[], order: Order | undefined): { row: Row; key: string }[] {
  // The number 1 and the string "1" print alike.
  const seen = new Map<string, number>();
  const keyed = rows.map((row) => {
    const name = row.given ?? row.value;
    const count = seen.get(name) ?? 0;
    seen.set(name, count + 1);
    return { row, key: `${count} ${name}` };
  });
  const compare = columns.find(({ heading }) => heading === order?.heading)?.compare;
  const sign = order?.direction === 'descending' ? -1 : 1;
  return compare ? keyed.sort((left, right) => sign * compare(left.row, right.row)) : keyed;
}

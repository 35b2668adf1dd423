import type { Answer, Row, Stretch } from '../protocol';
import { bar } from './columns';
import { element } from './dom';
import { percent } from './numbers';

/** Plans, histories or diagnoses, with a line for each step. A row's probability stands beside its first. */
export function stepTable({ kind, rows }: Answer, digits: number): HTMLElement {
  const headings = [
    element('th', 'figure', 'Probability'),
    element('th', 'figure', 'Step'),
    element('th', 'value', kind === 'plan' ? 'Actions' : 'What holds'),
    element('th', 'chart'),
  ];
  const table = element('table', 'steps', element('thead', '', element('tr', '', ...headings)));
  for (const row of rows) {
    table.append(sequence(row, digits));
  }
  return table;
}

function sequence(row: Row, digits: number): HTMLElement {
  const { probability, steps = [] } = row;
  const lines = steps.length > 0 ? steps.map((it) => ({ ...it, span: span(it) })) : [{ value: row.value, span: '' }];
  const body = element('tbody', '');
  for (const [index, line] of lines.entries()) {
    const isFirst = index === 0 && probability !== undefined;
    const cells = [
      element('td', 'figure', isFirst ? percent(probability, digits) : ''),
      element('td', 'figure note', line.span),
      element('td', 'value', line.value),
      element('td', 'chart', isFirst ? (bar(row) ?? '') : ''),
    ];
    body.append(element('tr', '', ...cells));
  }
  return body;
}

function span({ first, last }: Stretch): string {
  return first === last ? `${first}` : `${first}..${last}`;
}

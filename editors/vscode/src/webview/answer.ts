import type { Answer } from '../protocol';
import { type Column, COLUMNS } from './columns';
import { element } from './dom';
import { decimal, percent } from './numbers';

const PROBABILITY_FACTS = new Set(['termination', 'evidence']);

export function answerSection(answer: Answer, digits: number): HTMLElement {
  const section = element('section', 'answer', element('h2', '', answer.name, element('span', 'note', answer.kind)));
  if (!answer.complete) {
    section.append(element('p', 'incomplete', 'Incomplete: the search was cut short. This is what it had found.'));
  }
  section.append(answer.rows.length > 0 ? table(answer, digits) : element('p', 'note', 'No outcomes.'));
  if (answer.more) {
    const note = answer.kind === 'ranking' ? 'Less plausible outcomes may follow.' : 'Less likely outcomes are left out.';
    section.append(element('p', 'note', note));
  }
  const facts = Object.entries(answer.facts ?? {}).flatMap(([name, figure]) => {
    const format = PROBABILITY_FACTS.has(name) ? percent : decimal;
    return [element('dt', 'note', name), element('dd', '', format(figure, digits))];
  });
  if (facts.length > 0) {
    section.append(element('dl', '', ...facts));
  }
  return section;
}

function table({ rows }: Answer, digits: number): HTMLElement {
  const columns = COLUMNS.filter((column) => rows.some((row) => column.cell(row, digits) !== undefined));
  const line = (tag: 'th' | 'td', content: (column: Column) => Node | string | undefined): HTMLElement =>
    element('tr', '', ...columns.map((column) => element(tag, column.style, content(column) ?? '')));
  const body = element('tbody', '');
  // One at a time: spreading a long table into arguments would overflow the stack.
  for (const row of rows) {
    body.append(line('td', (column) => column.cell(row, digits)));
  }
  const headings = line('th', (column) => column.heading);
  return element('table', '', element('thead', '', headings), body);
}

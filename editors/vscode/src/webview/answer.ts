import type { Answer } from '../protocol';
import { type Column, columnsOf } from './columns';
import { element } from './dom';
import { decimal, percent } from './numbers';
import { stepTable } from './steps';

type Facts = Record<string, number>;

const PROBABILITY_FACTS = new Set(['termination', 'evidence']);
const PROGRAM_FACTS = new Set(['utility', 'evidence']);

const INCOMPLETE: Partial<Record<string, string>> = {
  estimate: 'Incomplete: learning ended before the estimate had settled.',
  plan: 'Incomplete: the search was cut short, so a better plan may exist.',
  policy: 'Incomplete: the search was cut short, so rows may be missing or change.',
};

/** The facts on which several answers agree are the program's, and are shown once, at the top. */
export function answerSections(answers: Answer[], digits: number): HTMLElement[] {
  const part = ({ facts = {} }: Answer, ofProgram: boolean): Facts =>
    Object.fromEntries(Object.entries(facts).filter(([name]) => PROGRAM_FACTS.has(name) === ofProgram));
  const all = answers.filter(({ kind }) => kind === 'distribution').map((answer) => part(answer, true));
  const [shared = {}] = all;
  const agree = all.every((facts) => JSON.stringify(facts) === JSON.stringify(shared));
  if (answers.length === 1 || !agree || Object.keys(shared).length === 0) {
    return answers.map((answer) => answerSection(answer, digits));
  }
  const sections = answers.map((answer) => answerSection({ ...answer, facts: part(answer, false) }, digits));
  return [element('section', 'facts', factList(shared, digits)), ...sections];
}

function answerSection(answer: Answer, digits: number): HTMLElement {
  // The heading names the kind already.
  const name = answer.kind === 'policy' ? answer.name.replace(/^policy /, '') : answer.name;
  const section = element('section', 'answer', element('h2', '', name, element('span', 'note', answer.kind)));
  if (!answer.complete) {
    const note = INCOMPLETE[answer.kind] ?? 'Incomplete: the search was cut short. This is what it had found.';
    section.append(element('p', 'incomplete', note));
  }
  const [first] = answer.rows;
  if (first) {
    section.append((first.steps ? stepTable : table)(answer, digits));
  } else {
    section.append(element('p', 'note', answer.kind === 'plan' ? 'No plan.' : 'No outcomes.'));
  }
  if (answer.more) {
    const note = answer.kind === 'ranking' ? 'Less plausible outcomes may follow.' : 'Less likely outcomes are left out.';
    section.append(element('p', 'note', note));
  }
  if (answer.facts && Object.keys(answer.facts).length > 0) {
    section.append(factList(answer.facts, digits));
  }
  return section;
}

function factList(facts: Facts, digits: number): HTMLElement {
  const items = Object.entries(facts).flatMap(([name, figure]) => {
    const format = PROBABILITY_FACTS.has(name) ? percent : decimal;
    // Impossible evidence gives no answer, so 0 means that a float cannot hold it.
    const text = name === 'evidence' && figure === 0 ? 'below 1e-300%' : format(figure, digits);
    return [element('dt', 'note', name), element('dd', '', text)];
  });
  return element('dl', '', ...items);
}

function table(answer: Answer, digits: number): HTMLElement {
  const columns = columnsOf(answer, digits);
  const line = (tag: 'th' | 'td', content: (column: Column) => Node | string | undefined): HTMLElement =>
    element('tr', '', ...columns.map((column) => element(tag, column.style, content(column) ?? '')));
  const body = element('tbody', '');
  // One at a time: spreading a long table into arguments would overflow the stack.
  for (const row of answer.rows) {
    body.append(line('td', (column) => column.cell(row, digits)));
  }
  const headings = line('th', (column) => column.heading);
  return element('table', '', element('thead', '', headings), body);
}

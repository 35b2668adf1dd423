import type { JSX } from 'preact';
import { decimal, percent } from '../numbers';
import { type Answer, hasOutcomes } from '../protocol';
import { Button, More, usePaging } from './controls';
import { csv } from './csv';
import { Histogram } from './histogram';
import { Table, type TableProps } from './table';

type Facts = Record<string, number>;

const FIRST_ANSWERS = 50;
const PROBABILITY_FACTS = new Set(['termination', 'evidence']);
const PROGRAM_FACTS = new Set(['utility', 'evidence']);

const INCOMPLETE: Partial<Record<string, string>> = {
  estimate: 'Incomplete: learning ended before the estimate had settled.',
  plan: 'Incomplete: the search was cut short, so a better plan may exist.',
  policy: 'Incomplete: the search was cut short, so rows may be missing or change.',
};

/** The facts on which several answers agree are the program's, and are shown once, at the top. */
export function Answers({ answers, ...rest }: { answers: Answer[] } & Omit<TableProps, 'answer'>): JSX.Element {
  const paging = usePaging(answers, FIRST_ANSWERS);
  const part = ({ facts = {} }: Answer, ofProgram: boolean): Facts =>
    Object.fromEntries(Object.entries(facts).filter(([name]) => PROGRAM_FACTS.has(name) === ofProgram));
  const all = answers.filter(({ kind }) => kind === 'distribution').map((answer) => part(answer, true));
  const [shared = {}] = all;
  const agree = all.every((facts) => JSON.stringify(facts) === JSON.stringify(shared));
  const isShared = answers.length > 1 && agree && Object.keys(shared).length > 0;
  return (
    <>
      {isShared && (
        <section class="facts">
          <FactList facts={shared} digits={rest.digits} />
        </section>
      )}
      {paging.shown.map((answer) => (
        <AnswerSection
          key={`${answer.kind} ${answer.name}`}
          {...rest}
          answer={answer}
          facts={isShared ? part(answer, false) : (answer.facts ?? {})}
          isAlone={answers.length === 1}
        />
      ))}
      <More paging={paging} noun="answers" />
    </>
  );
}

function AnswerSection({ facts, isAlone, ...table }: TableProps & { facts: Facts; isAlone: boolean }): JSX.Element {
  const { answer, digits } = table;
  const { kind, range, rows } = answer;
  const more = kind === 'ranking' ? 'Less plausible outcomes may follow.' : 'Less likely outcomes are left out.';
  return (
    <section class="answer">
      <div class="heading">
        <h2>
          {/* The heading names the kind already. */}
          {kind === 'policy' ? answer.name.replace(/^policy /, '') : answer.name}
          <span class="note">{kind}</span>
        </h2>
        {range && (
          <Button link action={() => ({ type: 'reveal', range, focus: true })} title="Go to the source">
            Line {range.start.line + 1}
          </Button>
        )}
        {!isAlone && (
          <Button link action={() => ({ type: 'copy', text: csv([answer]) })} title="Copy this answer as CSV">
            Copy
          </Button>
        )}
      </div>
      {!answer.complete && (
        <p class="incomplete">{INCOMPLETE[kind] ?? 'Incomplete: the search was cut short. This is what it had found.'}</p>
      )}
      {hasOutcomes(answer) && <Histogram answer={answer} digits={digits} />}
      <FactList facts={facts} digits={digits} />
      {rows.length > 0 ? (
        <Table {...table} explains={table.explains && hasOutcomes(answer)} />
      ) : (
        <p class="note">{kind === 'plan' ? 'No plan.' : 'No outcomes.'}</p>
      )}
      {answer.more && <p class="note">{more}</p>}
    </section>
  );
}

function FactList({ facts, digits }: { facts: Facts; digits: number }): JSX.Element | null {
  const items = Object.entries(facts).map(([name, figure]) => {
    const format = PROBABILITY_FACTS.has(name) ? percent : decimal;
    // Impossible evidence gives no answer, so 0 means that a float cannot hold it.
    const text = name === 'evidence' && figure === 0 ? 'below 1e-300%' : format(figure, digits);
    return [<dt class="note">{name}</dt>, <dd>{text}</dd>];
  });
  return items.length > 0 ? <dl>{items}</dl> : null;
}

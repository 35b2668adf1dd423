import type { JSX } from 'preact';
import type { PageState, Staleness } from '../messages';
import type { Diagnostic, Remark } from '../protocol';
import { Answers } from './answers';
import { Button, More, usePaging } from './controls';
import { csv } from './csv';
import { ExplanationSection } from './explanation';
import { GraphSection } from './graph';

export function Page(state: PageState): JSX.Element {
  const { report, subject, explains, graph, explanation, digits, pinned, stale } = state;
  // Unreached lines are dimmed in the source, and are no news here.
  const diagnostics = report.diagnostics.filter(({ code }) => code !== 'unreached');
  const isDimmed = stale !== null && !pinned;
  return (
    <>
      <header>
        <p role="status" class={`status ${isDimmed ? stale.cause : ''}`} title={status(pinned, stale)}>
          {status(pinned, stale)}
        </p>
        {!pinned && (
          <Button action={() => ({ type: 'rerun' })} title="Run with the full time limit">
            Run again
          </Button>
        )}
        <Button action={() => ({ type: 'copy', text: csv(report.answers) })} title="Copy every answer as CSV">
          Copy CSV
        </Button>
        <Button action={() => ({ type: 'togglePin' })} title="A pinned result stays, and the next run opens beside it">
          {pinned ? 'Unpin' : 'Pin'}
        </Button>
      </header>
      <main key={subject} class={isDimmed ? 'stale' : ''}>
        {explanation && <ExplanationSection explanation={explanation} />}
        <Answers answers={report.answers} digits={digits} explains={explains} isCurrent={stale === null} />
        {report.answers.length === 0 && <p class="note">The run gave no answer.</p>}
        {report.printed.length > 0 && (
          <section class="printed">
            <h2>Printed</h2>
            <pre>{report.printed.join('\n')}</pre>
          </section>
        )}
        {diagnostics.length > 0 && <Diagnostics diagnostics={diagnostics} />}
        {graph && graph.states.length > 0 && <GraphSection graph={graph} digits={digits} />}
      </main>
    </>
  );
}

function status(pinned: boolean, stale: Staleness | null): string {
  if (pinned) {
    return stale ? 'Pinned before an edit' : 'Pinned';
  }
  switch (stale?.cause) {
    case undefined:
      return 'Up to date';
    case 'updating':
      return 'Updating…';
    case 'edited':
      return 'Stale: the program has changed';
    case 'closed':
      return 'Stale: the file is closed';
    case 'error':
      return `Stale: ${stale.message}`;
  }
}

function Diagnostics({ diagnostics }: { diagnostics: Diagnostic[] }): JSX.Element {
  const paging = usePaging(diagnostics, 100);
  return (
    <section class="diagnostics">
      <h2>Diagnostics</h2>
      <ul>
        {paging.shown.map((diagnostic) => (
          <li class={diagnostic.severity}>
            <span class="severity">{diagnostic.severity}</span> <code>{diagnostic.code}</code>
            {[diagnostic, ...(diagnostic.related ?? [])].map(remark)}
          </li>
        ))}
      </ul>
      <More paging={paging} noun="diagnostics" />
    </section>
  );
}

function remark({ start, message }: Remark): JSX.Element {
  const at = { line: start.line - 1, character: 0 };
  return (
    <div class="remark">
      <Button link action={() => ({ type: 'reveal', range: { start: at, end: at }, focus: true })}>
        Line {start.line}
      </Button>
      : {message}
    </div>
  );
}

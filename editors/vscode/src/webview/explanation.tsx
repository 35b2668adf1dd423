import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Explanation } from '../protocol';
import { Button } from './controls';
import { Rows } from './rows';

export function ExplanationSection({ explanation }: { explanation: Explanation }): JSX.Element {
  const { answer, value, verdict, complete, summary, steps } = explanation;
  const section = useRef<HTMLElement>(null);

  // It takes the focus from the row that asked for it, and gives it back when it closes.
  useLayoutEffect(() => {
    const asker = document.activeElement;
    window.scrollTo(0, 0);
    if (document.hasFocus()) {
      section.current?.querySelector<HTMLElement>('tbody tr')?.focus({ preventScroll: true });
    }
    return () => {
      queueMicrotask(() => {
        if (document.hasFocus() && document.activeElement === document.body && asker instanceof HTMLElement) {
          asker.focus();
        }
      });
    };
  }, [explanation]);

  const lines = steps.map(({ kind, text, cost, range }, index) => ({
    key: `${index}`,
    style: kind,
    source: range,
    cells: [
      <td class="figure note">{index + 1}.</td>,
      <td class="value">{text}</td>,
      <td class="figure">{cost}</td>,
      <td class="figure note">{range.start.line + 1}</td>,
    ],
  }));
  return (
    <section ref={section} class={`explanation ${verdict}`}>
      <div class="heading">
        <h2>
          {verdict === 'possible' ? 'Why' : 'Why not'} {value}?<span class="note">{answer}</span>
        </h2>
        <Button link action={() => ({ type: 'clearExplanation' })} title="Clear the explanation (Escape)">
          Close
        </Button>
      </div>
      <p role="status" class="summary">
        {summary}
      </p>
      {!complete && <p class="incomplete">Incomplete: the search was cut short, so a more plausible run may exist.</p>}
      {steps.length > 0 && (
        <table role="grid" aria-label="The steps of the run">
          <thead>
            <tr>
              <th colSpan={2}>Step</th>
              <th class="figure">Cost</th>
              <th class="figure">Line</th>
            </tr>
          </thead>
          <Rows lines={lines} />
        </table>
      )}
    </section>
  );
}

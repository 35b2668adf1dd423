/** The results page: it asks the extension for a report and draws each one that arrives. */
import type { Diagnostic, Remark, Results } from '../protocol';
import { answerSections } from './answer';
import { element } from './dom';

declare function acquireVsCodeApi(): { postMessage(message: 'ready'): void };

window.addEventListener('message', ({ data }: MessageEvent<Results>) => {
  document.body.replaceChildren(...sections(data));
});
acquireVsCodeApi().postMessage('ready');

function sections({ report: { answers, printed, diagnostics }, digits }: Results): HTMLElement[] {
  const shown = answerSections(answers, digits);
  if (answers.length === 0) {
    shown.push(element('p', 'note', 'The run gave no answer.'));
  }
  if (printed.length > 0) {
    shown.push(element('section', 'printed', element('h2', '', 'Printed'), element('pre', '', printed.join('\n'))));
  }
  if (diagnostics.length > 0) {
    const list = element('ul', '');
    for (const diagnostic of diagnostics) {
      list.append(diagnosticItem(diagnostic));
    }
    shown.push(element('section', 'diagnostics', element('h2', '', 'Diagnostics'), list));
  }
  return shown;
}

function diagnosticItem(diagnostic: Diagnostic): HTMLElement {
  const { severity, code, related = [] } = diagnostic;
  const heading = element('div', '', element('span', 'severity', severity), ' ', element('code', '', code));
  return element('li', severity, heading, ...[diagnostic, ...related].map(remark));
}

function remark({ start, message }: Remark): HTMLElement {
  return element('div', 'remark', element('span', 'note', `Line ${start.line}: `), message);
}

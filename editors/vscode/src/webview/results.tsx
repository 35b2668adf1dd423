/** The results page. Its parts are keyed by name, so a new report keeps the order, the scroll and the focus. */
import { render } from 'preact';
import type { PageState } from '../messages';
import { send } from './host';
import { Page } from './page';

let state: Partial<PageState> = {};
const NOTHING_YET = { subject: '', explains: false, graph: null, explanation: null, digits: 3, pinned: false, stale: null };

const root = document.body.appendChild(document.createElement('div'));

window.addEventListener('message', ({ data }: MessageEvent<Partial<PageState>>) => {
  const isNewSubject = data.subject !== undefined && data.subject !== state.subject;
  state = { ...state, ...data };
  if (state.report) {
    render(<Page {...NOTHING_YET} {...state} report={state.report} />, root);
  }
  if (isNewSubject) {
    window.scrollTo(0, 0);
  }
});
window.addEventListener('keydown', ({ key }) => {
  if (key === 'Escape' && state.explanation) {
    send({ type: 'clearExplanation' });
  }
});
send({ type: 'ready' });

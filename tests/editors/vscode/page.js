/** The bundled results page on its own, given its state directly. Importing this starts a browser. */
import path from 'node:path';
import { after, afterEach } from 'node:test';
import { launchBrowser } from './browser.js';
import { EXTENSION } from './languages.js';

const browser = await launchBrowser();
const context = await browser.newContext({ viewport: { width: 520, height: 600 } });
afterEach(() => Promise.all(context.pages().map((page) => page.close())));
after(() => browser.close());

export const lineRange = (line) => ({ start: { line, character: 0 }, end: { line, character: 1 } });

export const reportOf = (parts) => ({ answers: [], printed: [], diagnostics: [], ...parts });

export const answerOf = (parts) => ({ name: 'x', kind: 'distribution', complete: true, ...parts });

export async function draw(report, state = {}) {
  const page = await context.newPage();
  await page.setContent('<!DOCTYPE html>');
  await page.evaluate(() => {
    globalThis.actions = [];
    globalThis.acquireVsCodeApi = () => ({ postMessage: (action) => globalThis.actions.push(action) });
  });
  await page.addStyleTag({ path: path.join(EXTENSION, 'dist/results.css') });
  await page.addScriptTag({ path: path.join(EXTENSION, 'dist/results.js') });
  await takeActions(page);
  await update(page, { report: reportOf(report), explains: true, ...state });
  return page;
}

export const drawAnswer = (answer, state) => draw({ answers: [answerOf(answer)] }, state);

/** As JSON text, since Playwright's own encoding is slow for a long table. */
export function update(page, change) {
  return page.evaluate((json) => {
    globalThis.dispatchEvent(new MessageEvent('message', { data: JSON.parse(json) }));
  }, JSON.stringify(change));
}

/** What the page has asked of the extension since the last call. */
export function takeActions(page) {
  return page.evaluate(() => globalThis.actions.splice(0));
}

/** What the results page shows of a report. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { tableRows } from './browser.js';
import { draw, drawAnswer, lineRange, update } from './page.js';

test('a distribution shows exact fractions, facts and bars to scale', async () => {
  const page = await drawAnswer({
    rows: [
      { value: '1000', probability: 1 / 2, exact: '1/2' },
      { value: '2203', probability: 1 / 3, exact: '1/3' },
    ],
    facts: { termination: 5 / 6, mean: 1000 / 2 + 2203 / 3 },
  });
  assert.deepEqual(await tableRows(page), [['1000', '50%', '1/2'], ['2203', '33.3%', '1/3']]);
  assert.deepEqual(await page.locator('dl > *').allTextContents(), ['termination', '83.3%', 'mean', '1234']);
  const widths = await page.locator('.bar').evaluateAll((bars) => bars.map((bar) => parseInt(bar.style.width)));
  assert.deepEqual(widths, [50, 33]);
});

test('only 0 prints as 0%, and only 1 as 100%', async () => {
  const rows = [1, 1 - 2 ** -53, 0.999999, 1e-12, 0].map((probability) => ({ value: '', probability }));
  const figures = (await tableRows(await drawAnswer({ rows }))).map(([, figure]) => figure);
  assert.deepEqual(figures, ['100%', '>99.9999999999999%', '99.9999%', '1e-10%', '0%']);
});

test('bounds are rounded outwards', async () => {
  const rows = [[0.12349, 0.12411], [0.09999, 0.99991], [0, 0.25]].map((bounds) => ({ value: '', bounds }));
  const figures = (await tableRows(await drawAnswer({ rows }))).map(([, figure]) => figure);
  assert.deepEqual(figures, ['12.3% to 12.5%', '9.99% to 100%', '0% to 25%']);
});

test('bounds that round alike are one figure, but never 0% or 100%', async () => {
  const rows = [[0.49999999995, 0.50000000005], [0.99999, 1], [0, 1e-12]].map((bounds) => ({ value: '', bounds }));
  const figures = (await tableRows(await drawAnswer({ rows }))).map(([, figure]) => figure);
  assert.deepEqual(figures, ['≈50%', '99.9% to 100%', '0% to 1e-10%']);
});

test('a partial answer is marked, and a whole one is not', async () => {
  const textOf = async (marks) => (await drawAnswer({ rows: [{ value: 'a', rank: 0 }], ...marks })).innerText('body');
  assert.match(await textOf({ complete: false }), /Incomplete/);
  assert.match(await textOf({ kind: 'ranking', more: true }), /may follow/);
  assert.match(await textOf({ more: true }), /left out/);
  assert.doesNotMatch(await textOf({}), /Incomplete|may follow|left out/);
});

test('a policy and an estimate have their own headings, and no empty column', async () => {
  const headings = async (answer) => (await drawAnswer(answer)).locator('th').allTextContents();
  assert.deepEqual(await headings({ kind: 'policy', rows: [{ given: 'a = 1', value: '2' }] }), ['Given', 'Best choice']);
  assert.deepEqual(await headings({ kind: 'policy', rows: [{ given: '', value: '2' }] }), ['Best choice']);
  const unsettled = { kind: 'estimate', complete: false, rows: [{ value: '0', probability: 0.5, bounds: [0, 1] }] };
  assert.deepEqual(await headings(unsettled), ['Component', 'Probability', '']);
});

test('evidence is shown once where the answers agree on it, and never as 0%', async () => {
  const factsOf = async (...figures) => {
    const answer = (evidence) => ({ name: 'x', kind: 'distribution', complete: true, rows: [], facts: { evidence } });
    return (await draw({ answers: figures.map(answer) })).locator('dd').allTextContents();
  };
  assert.deepEqual(await factsOf(0.25, 0.25), ['25%']);
  assert.deepEqual(await factsOf(0.25, 0), ['25%', 'below 1e-300%']);
});

test('markup stays text in names, outcomes, printed lines, diagnostics, explanations and states', async () => {
  const text = '<b>bold</b>';
  const remark = { message: text, start: { line: 3, column: 1 } };
  const page = await draw({
    answers: [{ name: text, kind: 'policy', complete: true, rows: [{ given: text, value: text }] }],
    printed: [text],
    diagnostics: [{ ...remark, code: 'runtime-error', severity: 'error', related: [remark] }],
  });
  const step = { kind: 'choice', text, label: text, cost: text, range: lineRange(0) };
  await update(page, {
    explanation: { answer: text, value: text, verdict: 'possible', complete: true, summary: text, steps: [step] },
    graph: { states: [{ facts: [text] }], transitions: [], complete: true },
  });
  assert.equal((await page.textContent('main')).split(text).length - 1, 12);
  assert.equal(await page.locator('b').count(), 0);
});

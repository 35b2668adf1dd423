/** What can be done on the results page, and what survives a new report. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { tableRows } from './browser.js';
import { answerOf, draw, drawAnswer, lineRange, reportOf, takeActions, update } from './page.js';

const ranking = (values) => ({
  kind: 'ranking',
  range: lineRange(7),
  rows: values.map((value, rank) => ({ value: `${value}`, rank })),
});
const follow = (page, answer) => update(page, { report: reportOf({ answers: [answerOf(answer)] }) });
const outcomes = async (page) => (await tableRows(page)).map(([value]) => value);
const focused = (page) => page.locator(':focus').textContent();
const upTo = (count) => Array.from({ length: count }, (_, index) => index);

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

test('a heading sorts up, down and back, and numbers go by size', async () => {
  const page = await drawAnswer(ranking(['a10', '10', '-2', '1/2', 'a9', '9']));
  const orders = [];
  for (let click = 0; click < 3; click++) {
    await page.getByRole('button', { name: 'Outcome' }).click();
    orders.push((await outcomes(page)).join(' '));
  }
  assert.deepEqual(orders, ['-2 1/2 9 10 a9 a10', 'a10 a9 10 9 1/2 -2', 'a10 10 -2 1/2 a9 9']);
});

test('a new report keeps the order, the scroll and the focused row', async () => {
  const names = upTo(150).map((index) => `v${index}`);
  const page = await drawAnswer(ranking(names));
  await page.getByRole('button', { name: 'Outcome' }).dblclick();
  await page.getByRole('row', { name: 'v60 ' }).focus();
  const scroll = await page.evaluate(() => globalThis.scrollY);
  assert.ok(scroll > 0);
  await follow(page, ranking(names.toReversed()));
  assert.deepEqual((await tableRows(page))[0], ['v149', '0']);
  assert.equal(await page.evaluate(() => globalThis.scrollY), scroll);
  assert.equal(await focused(page), 'v6089Explain');
});

test('the focus stays with a row that moves, and in the table when its row goes', async () => {
  const page = await drawAnswer(ranking(['a', 'b', 'c']));
  await page.getByRole('row', { name: 'a 0' }).focus();
  await follow(page, ranking(['b', 'c', 'a']));
  assert.equal(await focused(page), 'a2Explain');
  await follow(page, ranking(['b', 'c']));
  assert.equal(await focused(page), 'b0Explain');
});

test('the keyboard alone pins, sorts, finds a source and explains', async () => {
  const answer = ranking(['b', 'a']);
  answer.rows[0].range = lineRange(2);
  const page = await drawAnswer(answer);
  await press(page, 'Tab', 'Tab', 'Tab', 'Enter', 'Tab', 'Tab', 'Enter', 'Tab', 'Tab', 'Enter', 'ArrowDown', 'Space', 'e');
  assert.deepEqual(await takeActions(page), [
    { type: 'togglePin' },
    { type: 'reveal', range: lineRange(7), focus: true },
    { type: 'reveal', range: lineRange(2), focus: false },
    { type: 'explain', outcome: { answer: 'x', value: 'b' } },
  ]);
});

test('an explanation takes the focus, leads to its lines, and gives the focus back', async () => {
  const page = await drawAnswer(ranking(['a', 'b']));
  await page.getByRole('row', { name: 'b 1' }).focus();
  const steps = [{ kind: 'violation', text: 'fails', label: 'fails', range: lineRange(4) }];
  await update(page, { explanation: { answer: 'x', value: 'c', verdict: 'ruled-out', complete: false, summary: '', steps } });
  assert.match(await page.innerText('.explanation'), /Why not c\?[^]*Incomplete/);
  await press(page, 'Space', 'Escape');
  assert.deepEqual(await takeActions(page), [
    { type: 'reveal', range: lineRange(4), focus: false },
    { type: 'clearExplanation' },
  ]);
  await update(page, { explanation: null });
  assert.equal(await focused(page), 'b1Explain');
});

test('a stale table says why, and neither it nor a policy can be explained', async () => {
  const page = await drawAnswer(ranking(['a']), { stale: { cause: 'error', message: 'line 3: expected `;`' } });
  assert.equal(await page.getByRole('status').textContent(), 'Stale: line 3: expected `;`');
  await page.getByRole('row', { name: 'a 0' }).press('e');
  assert.deepEqual(await takeActions(page), []);
  assert.ok(await page.getByRole('button', { name: 'Explain' }).isDisabled());
  const policy = await drawAnswer({ kind: 'policy', rows: [{ given: 'a', value: 'b' }] });
  assert.equal(await policy.getByRole('button', { name: 'Explain' }).count(), 0);
});

test('of 50,000 rows the first are drawn, and all are sorted and copied', async () => {
  const page = await drawAnswer(ranking(upTo(50_000)));
  assert.match(await page.innerText('main'), /200 of 50000 rows/);
  await page.getByRole('button', { name: 'Outcome' }).dblclick();
  assert.equal((await outcomes(page))[0], '49999');
  await page.locator('tbody tr').first().press('End');
  await page.getByText('400 of 50000 rows').waitFor();
  await page.getByRole('button', { name: 'Copy CSV' }).click();
  assert.equal((await takeActions(page))[0].text.trimEnd().split('\n').length, 50_001);
});

test('CSV has every digit, and no cell of it is a formula', async () => {
  const values = ['=1+1', ' +a', '@b', '-c', '\td', '-2.5', 'e,"f"', 'g;=h'];
  const page = await draw({
    answers: [
      answerOf({ name: '-x', rows: values.map((value) => ({ value, probability: 1 / 3 })) }),
      answerOf({ kind: 'policy', rows: [{ given: '=g', value: '1' }] }),
    ],
  });
  for (const copy of await page.getByRole('button', { name: 'Copy', exact: true }).all()) await copy.click();
  const cells = ["'=1+1", "' +a", "'@b", "'-c", `"'\td"`, '-2.5', '"e,""f"""', '"g;=h"'];
  assert.deepEqual((await takeActions(page)).map(({ text }) => text), [
    `answer,value,probability\n${cells.map((cell) => `'-x,${cell},0.3333333333333333\n`).join('')}`,
    "answer,value,given\nx,1,'=g\n",
  ]);
});

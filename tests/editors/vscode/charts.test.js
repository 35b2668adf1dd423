/** The histograms, timelines and transition systems of the results page. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { tableRows, timelineRows } from './browser.js';
import { draw, drawAnswer } from './page.js';

const distribution = (pairs) => ({ rows: pairs.map(([value, probability]) => ({ value: `${value}`, probability })) });
const bins = (page) => page.locator('.bin').evaluateAll((all) => all.map(({ title }) => title));
const binsOf = async (answer) => bins(await drawAnswer(answer));
const upTo = (count) => Array.from({ length: count }, (_, index) => index);

test('a histogram has whole numbers in order, with their gaps, and to scale', async () => {
  const page = await drawAnswer(distribution([[2, 0.5], [-1, 0.25], [0, 0.25]]));
  assert.deepEqual(await bins(page), ['-1: 25%', '0: 25%', '', '2: 50%']);
  const heights = await page.locator('.column').evaluateAll((all) => all.map(({ offsetHeight }) => offsetHeight));
  assert.deepEqual(heights, [55, 55, 110]);
});

test('many outcomes share bins, whose probabilities add up and whose rank is the least', async () => {
  const uniform = await binsOf(distribution(upTo(1000).map((value) => [value, 0.001])));
  assert.deepEqual([uniform.length, uniform[0], uniform[49]], [50, '0 to 19: 2%', '980 to 999: 2%']);
  const ranks = await binsOf({ kind: 'ranking', rows: upTo(100).map((rank) => ({ value: `${99 - rank}`, rank })) });
  assert.deepEqual([ranks[0], ranks[49]], ['0 to 1: rank 98', '98 to 99: rank 0']);
});

test('decimals and fractions fall in the bin that starts at them', async () => {
  const titles = await binsOf(distribution([['0.3', 0.5], ['1/10', 0.25], ['1.2', 0.25]]));
  assert.deepEqual(titles.filter(Boolean), ['0.1 to under 0.2: 25%', '0.3 to under 0.4: 50%', '1.2 to under 1.3: 25%']);
});

test('a far tail is left out of the picture, which says so', async () => {
  const page = await drawAnswer(distribution([[1, 0.5], [2, 0.4999], [1e9, 0.0001]]));
  assert.deepEqual(await bins(page), ['1: 50%', '2: 50%']);
  assert.match(await page.innerText('figcaption'), /Outside the picture: 0.01%/);
});

test('there is no histogram of words, of huge numbers or of components', async () => {
  assert.deepEqual(await binsOf(distribution([[1, 0.5], [2, 0.25], ['many', 0.25]])), []);
  assert.deepEqual(await binsOf(distribution([[1, 0.5], [2, 0.25], ['9'.repeat(30), 0.25]])), []);
  assert.deepEqual(await binsOf({ kind: 'estimate', ...distribution([[0, 0.5], [1, 0.25], [2, 0.25]]) }), []);
});

test('a timeline puts each event under its steps, and a long wait in one column', async () => {
  const stretch = (first, last, value) => ({ first, last, value });
  const page = await drawAnswer({
    rows: [
      { value: 'one', probability: 0.5, steps: [stretch(1, 1, '<b>'), stretch(2, 5000, 'a & b')] },
      { value: 'two', probability: 0.25, steps: [stretch(4, 4, 'c')] },
      { value: 'none', probability: 0.25, steps: [] },
    ],
  });
  assert.deepEqual(await timelineRows(page), [['50%', '1: <b>', '2..5000: a & b'], ['25%', '4: c'], ['25%']]);
  assert.deepEqual(await page.locator('th.time').allTextContents(), ['Step 1', 'Steps 2–3', 'Step 4', 'Steps 5–5000']);
  assert.match(await page.locator('tbody tr').last().innerText(), /none/);
  assert.match(await (await drawAnswer({ kind: 'plan', rows: [] })).innerText('body'), /No plan/);
});

const move = (from, to, name, probability) => ({ from, to, actions: [{ name, probability }] });

async function assertNoOverlap(page) {
  const boxes = await page.locator('svg rect').evaluateAll((all) => all.map((it) => it.getBoundingClientRect().toJSON()));
  const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  assert.ok(boxes.every((box, index) => !boxes.slice(index + 1).some((other) => overlap(box, other))));
}

test('a transition system is drawn without overlaps, and the keyboard lists the ways out of a state', async () => {
  const states = [{ facts: ['wet', 'shut'], initial: 1 }, { facts: ['wet', 'open'] }];
  const transitions = [move(0, 1, 'push', 0.75), move(0, 0, 'push', 0.25), move(1, 0, 'pull', 1)];
  const page = await draw({}, { graph: { states, transitions, complete: true } });
  assert.deepEqual(await page.locator('svg text').allTextContents(), ['push 75%', 'pull', 's1 · start', 'shut', 's2', 'open']);
  assert.match(await page.innerText('.graph'), /In each of these states: wet/);
  await assertNoOverlap(page);
  await page.getByRole('button', { name: 'Pin' }).press('Tab');
  assert.deepEqual(await tableRows(page), [['s2', 'push 75%'], ['itself', 'push 25%']]);
  await page.keyboard.press('ArrowDown');
  assert.deepEqual(await tableRows(page), [['s1', 'pull']]);
});

test('a dense system keeps one way to each state, and says what it leaves out', async () => {
  const states = upTo(40).map((index) => ({ facts: [`at = ${index}`], ...(index === 0 && { initial: 1 }) }));
  const transitions = upTo(40).flatMap((from) => upTo(40).map((to) => move(from, to, `go(${to})`, 1)));
  const page = await draw({}, { graph: { states, transitions, complete: false } });
  assert.equal(await page.locator('path.arrow').count(), 39);
  assert.match(await page.innerText('.graph'), /only 40 of the reachable states[^]*Only a shortest way/);
  await assertNoOverlap(page);
});

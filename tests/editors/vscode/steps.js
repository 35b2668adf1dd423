/** What each step of ../scenarios/*.json does in VS Code. */
import assert from 'node:assert/strict';
import { eventually, tableRows, timelineRows } from './browser.js';

function assertIncludes(found, text) {
  assert.ok(found.includes(text), `"${text}" is not in "${found}"`);
}

async function moveToText(workbench, line, text) {
  const drawn = await workbench.lineText(line);
  assertIncludes(drawn, text);
  await workbench.moveTo(line, drawn.slice(0, drawn.indexOf(text)));
}

export function seeHint(workbench, { line, text }) {
  return eventually(async () => assertIncludes(await workbench.lineText(line), text));
}

export const seeCode = seeHint;

export async function replace(workbench, step) {
  await moveToText(workbench, step.line, step.old);
  await workbench.pressPerCharacter('Shift+ArrowRight', step.old);
  await workbench.page.keyboard.type(step.new);
}

export async function typeLine(workbench, { after, text }) {
  await workbench.moveTo(after);
  await workbench.page.keyboard.press('End');
  await workbench.page.keyboard.type(`\n${text}`);
  // Closes the list of suggested words, which would take the next Enter.
  await workbench.page.keyboard.press('Escape');
}

export async function hover(workbench, { line, word, text, rows }) {
  await moveToText(workbench, line, word);
  await workbench.command('Show or Focus Hover');
  if (text) await workbench.page.locator('.monaco-hover', { hasText: text }).first().waitFor();
  for (const cells of rows) {
    const pattern = cells.map((cell) => cell.replace(/[.()]/g, '\\$&')).join('[\\s█-▏]*');
    const row = workbench.page.locator('.monaco-hover tr', { hasText: new RegExp(pattern) }).first();
    assert.match(await row.locator('td').first().textContent(), /\u00a0$/, 'the columns touch');
  }
  await workbench.page.keyboard.press('Escape');
}

/** A lens is drawn in a gap of its own, right above its line. */
export function runLens(workbench, { line, title = 'Run' }) {
  return eventually(async () => {
    const tops = await workbench.page
      .locator('.editor-instance .view-lines > .view-line')
      .evaluateAll((all) => all.map((drawn) => drawn.getBoundingClientRect().top).sort((a, b) => a - b));
    for (const lens of await workbench.page.locator('.codelens-decoration a', { hasText: title }).all()) {
      const { y } = await lens.boundingBox({ timeout: 5000 });
      if (tops.findIndex((top) => top > y) === line - 1) return lens.click({ timeout: 5000 });
    }
    assert.fail(`line ${line} has no lens`);
  });
}

export function seeRows(workbench, { rows }) {
  return eventually(async () => {
    assertIncludes(JSON.stringify(await tableRows(workbench.results)), JSON.stringify(rows).slice(1, -1));
  });
}

/** The first answer, whose rows are each an outcome, a percentage and perhaps a fraction. */
export function seeDistribution(workbench, { name, rows }) {
  return eventually(async () => {
    const answer = workbench.results.locator('.answer').first();
    assert.equal(await answer.locator('h2').textContent({ timeout: 5000 }), `${name}distribution`);
    assert.deepEqual(await tableRows(answer), rows);
  });
}

export function seeAnswer({ results }, { kind, name, rows, facts }) {
  return eventually(async () => {
    const answer = results.locator('.answer', { has: results.locator('h2', { hasText: `${name}${kind}` }) });
    assert.deepEqual(await tableRows(answer), rows);
    assert.deepEqual(await results.locator('.facts dl > *').allTextContents(), Object.entries(facts).flat());
  });
}

/** The only answer, whose rows are each a probability and some `STEPS: VALUE`. */
export function seeSteps({ results }, { name, rows, steps }) {
  return eventually(async () => {
    assert.match(await results.locator('.answer h2').textContent({ timeout: 5000 }), new RegExp(`^${name}`));
    assert.deepEqual(await timelineRows(results), rows);
    assert.deepEqual(await results.locator('.answer dl > *').allTextContents(), ['steps', steps]);
  });
}

export async function seeError(workbench, { line, code }) {
  await workbench.page.locator('.squiggly-error').first().waitFor();
  await workbench.command('Problems: Focus on Problems View');
  const problem = workbench.page.locator('.markers-panel .monaco-list-row', { hasText: code });
  await problem.filter({ hasText: `Ln ${line},` }).waitFor();
  await workbench.command('View: Focus Active Editor Group');
}

export function seeNoErrors({ page }) {
  return eventually(async () => assert.equal(await page.locator('.squiggly-error').count(), 0));
}

export async function applyFix(workbench, { line, word, title }) {
  await moveToText(workbench, line, word);
  await workbench.command('Quick Fix...');
  const first = workbench.page.locator('.action-widget .monaco-list-row.action .title').first();
  assert.match(await first.innerText(), new RegExp(`^${title}`));
  await workbench.page.keyboard.press('Enter');
}

/** By the lens on `line`. `typed` is for an outcome that has no row. */
export async function explain(workbench, { line, value, typed }) {
  const { page } = workbench;
  await runLens(workbench, { line, title: 'Explain' });
  await page.getByPlaceholder('Pick an outcome').fill(value);
  const entry = page.locator('.quick-input-list-entry', { hasText: typed ? 'Another outcome' : value }).first();
  await entry.click();
}

export async function seeExplanation(workbench, { title, summary, marks }) {
  const explanation = workbench.results.locator('.explanation', { hasText: title });
  assertIncludes(await explanation.locator('.summary').textContent(), summary);
  for (const { line, text } of marks) {
    await eventually(async () => assertIncludes(await workbench.lineMarks(line), text));
  }
}

export async function dismissExplanation(workbench, { line }) {
  await workbench.page.keyboard.press('Escape');
  await workbench.results.locator('.explanation').waitFor({ state: 'detached' });
  await eventually(async () => assert.equal(await workbench.lineMarks(line), ''));
}

/** The selected `text`, or else `expression` with the cursor before it. */
export async function evaluate(workbench, { line, text, expression }) {
  await moveToText(workbench, line, text);
  if (!expression) await workbench.pressPerCharacter('Shift+ArrowRight', text);
  await workbench.command('Surmise: Evaluate Selection');
  if (expression) {
    await workbench.page.locator('.quick-input-widget', { hasText: 'Evaluate an Expression' }).locator('input:visible').fill(expression);
    await workbench.page.keyboard.press('Enter');
  }
}

/** The rows of the answer `name`, each an outcome and its figure. */
export function seeTable({ results }, { name, rows }) {
  return eventually(async () => {
    const answer = results.locator('.answer', { has: results.locator('h2', { hasText: name }) }).first();
    const expected = rows.map(([value, figure]) => [value, figure.replace('rank ', '')]);
    assert.deepEqual((await tableRows(answer)).map((cells) => cells.slice(0, 2)), expected);
  });
}

export async function rename(workbench, { line, word, to }) {
  await moveToText(workbench, line, word);
  await workbench.page.keyboard.press('F2');
  await workbench.page.locator('.rename-box input:focus').fill(to);
  await workbench.page.keyboard.press('Enter');
}

export function format(workbench) {
  return workbench.command('Format Document');
}

export async function pinResult(workbench, { line, word }) {
  await moveToText(workbench, line, word);
  await workbench.command('Refactor...');
  await workbench.page.locator('.action-widget .monaco-list-row.action.focused', { hasText: 'Pin' }).waitFor();
  await workbench.page.keyboard.press('Enter');
}

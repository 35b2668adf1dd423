/** What each step of ../scenarios/*.json does in VS Code. */
import assert from 'node:assert/strict';
import { eventually, tableRows } from './browser.js';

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

export async function hover(workbench, { line, word, rows }) {
  await moveToText(workbench, line, word);
  await workbench.command('Show or Focus Hover');
  for (const cells of rows) {
    await workbench.page.locator('.monaco-hover tr', { hasText: new RegExp(cells.join('\\s*')) }).first().waitFor();
  }
  await workbench.page.keyboard.press('Escape');
}

export async function runLens({ page }) {
  await page.locator('.codelens-decoration a', { hasText: 'Run' }).first().click();
}

export function seeRows(workbench, { rows }) {
  return eventually(async () => {
    assertIncludes(JSON.stringify(await tableRows(workbench.results)), JSON.stringify(rows).slice(1, -1));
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

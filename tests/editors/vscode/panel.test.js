/** The results panel in real VS Code. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { after, before } from 'node:test';
import { eventually, tableRows } from './browser.js';
import { editorTests } from './editor-tests.js';
import { REPOSITORY } from './languages.js';
import * as steps from './steps.js';
import { Workbench } from './workbench.js';

const COIN = 'coin := "heads" <<2>> "=tails";\nreturn coin;\n';
const FILES = {
  'follow.rpl': COIN,
  'pin.rpl': COIN,
  'row.rpl': COIN,
  'copy.rpl': COIN,
  'manual.rpl': COIN,
  'sum.rpl': 'n := 1 <<1>> 2;\npair := ["é😀", n * 10 + 1];\nreturn pair;\n',
  'dead.rpl': 'x := 1 <<1>> 2;\nif (x > 5) then\n  x := 0;\nreturn x;\n',
  'wrong.rpl': `${COIN}# expect rank("heads") == 1\n`,
  'endless.rpl': 'n := 0;\nwhile (n >= 0) n := (n + 1) % 1000000007;\nreturn n;\n',
  'ford.pbc': readFileSync(path.join(REPOSITORY, 'examples/ford.pbc'), 'utf8'),
};

const workbench = new Workbench();
const editorTest = editorTests(workbench);

const seeRank = (rank, panel = workbench.results) =>
  eventually(async () => assert.deepEqual((await tableRows(panel)).find(([value]) => value === '=tails'), ['=tails', `${rank}`]));
const seeStatus = (text, panel = workbench.results) => panel.locator('.status', { hasText: text }).waitFor();
const tool = (name, panel = workbench.results) => panel.getByRole('button', { name, exact: true });
const focusProgram = () => workbench.command('View: Focus First Editor Group');

async function runCoin() {
  await steps.runLens(workbench, { line: 1 });
  await seeRank(2);
}

before(async () => {
  for (const [name, text] of Object.entries(FILES)) workbench.write(`models/${name}`, text);
  await workbench.start({ trusted: true, browserOptions: { permissions: ['clipboard-read', 'clipboard-write'] } });
  await workbench.load('folder', 'models');
});

after(() => workbench.stop());

editorTest('the panel follows edits in its order, and is stale while there is an error', 'follow.rpl', async () => {
  await runCoin();
  await workbench.results.getByRole('button', { name: 'Outcome' }).click();
  await focusProgram();
  await steps.replace(workbench, { line: 1, old: '2', new: '5' });
  await seeRank(5);
  assert.deepEqual(await tableRows(workbench.results), [['=tails', '5'], ['heads', '0']]);
  // The update must have left the focus in the editor.
  await workbench.page.keyboard.type('+');
  await seeStatus('Stale: line 1');
  await seeRank(5);
  await workbench.page.keyboard.type('1');
  await seeRank(6);
  await seeStatus('Up to date');
});

editorTest('a pinned panel stays beside the next, and its rows still lead to their source', 'pin.rpl', async () => {
  const [first, second] = [workbench.panel(0), workbench.panel(1)];
  await runCoin();
  await tool('Pin').click();
  await focusProgram();
  await steps.replace(workbench, { line: 1, old: '2', new: '5' });
  await workbench.page.keyboard.press('Home');
  await workbench.page.keyboard.type('\n\n');
  await workbench.command('Surmise: Run File');
  await seeRank(5, second);
  await seeStatus('Pinned before an edit', first);
  await seeRank(2, first);
  await first.locator('tbody tr').first().dblclick({ position: { x: 10, y: 10 } });
  await workbench.page.locator('.statusbar', { hasText: 'Ln 4,' }).waitFor();
  await tool('Unpin', first).click();
  await seeRank(5, first);
});

editorTest('the keyboard explains a row, whose marks replace the hints until an edit', 'row.rpl', async () => {
  await runCoin();
  await steps.seeHint(workbench, { line: 1, text: 'heads · ' });
  await workbench.command('Surmise: Focus the Results');
  await eventually(async () => {
    await workbench.page.keyboard.press('Tab');
    assert.equal(await workbench.results.locator('tbody tr:focus').count(), 1);
  });
  await workbench.page.keyboard.press('ArrowDown');
  await workbench.page.keyboard.press('e');
  await steps.seeExplanation(workbench, { title: 'Why =tails?', summary: 'rank 2', marks: [{ line: 1, text: 'rank +2' }] });
  await eventually(async () => assert.doesNotMatch(await workbench.lineText(1), /heads · /));
  await workbench.page.keyboard.press('Enter');
  await workbench.page.locator('.monaco-editor.focused').waitFor();
  await steps.replace(workbench, { line: 1, old: '2', new: '3' });
  await workbench.results.locator('.explanation').waitFor({ state: 'detached' });
  await steps.seeHint(workbench, { line: 1, text: '=tails (rank 3)' });
  assert.equal(await workbench.lineMarks(1), '');
});

editorTest('CSV reaches the clipboard, and the page may run no script of its own', 'copy.rpl', async () => {
  await runCoin();
  await tool('Copy CSV').click();
  await eventually(async () => {
    const copied = await workbench.page.evaluate(() => globalThis.navigator.clipboard.readText());
    assert.equal(copied, "answer,value,rank\nresult,heads,0\nresult,'=tails,2\n");
  });
  const refused = await workbench.results.locator('body').evaluate((body) => new Promise((resolve) => {
    body.ownerDocument.addEventListener('securitypolicyviolation', ({ effectiveDirective }) => resolve(effectiveDirective));
    body.setAttribute('onclick', 'this.remove()');
    body.click();
    if (!body.isConnected) resolve('nothing');
  }));
  assert.equal(refused, 'script-src-attr');
});

editorTest('a selection after an emoji is evaluated, and moves with the text', 'sum.rpl', async () => {
  await steps.seeHint(workbench, { line: 1, text: 'rank 1' });
  await steps.evaluate(workbench, { line: 2, text: 'n * 10' });
  await steps.seeTable(workbench, { name: 'n * 10', rows: [['10', '0'], ['20', '1']] });
  await steps.typeLine(workbench, { after: 1, text: '# Moved down.' });
  await steps.replace(workbench, { line: 3, old: '10', new: '300' });
  await steps.seeTable(workbench, { name: 'n * 300', rows: [['300', '0'], ['600', '1']] });
});

editorTest('a transition system is drawn, and follows an edit', 'ford.pbc', async () => {
  await steps.runLens(workbench, { line: 21 });
  await workbench.results.locator('svg text', { hasText: 'wade 70%' }).waitFor();
  assert.equal(await workbench.results.locator('.state').count(), 4);
  await steps.replace(workbench, { line: 10, old: '7, false: 0.3', new: '6, false: 0.4' });
  await workbench.results.locator('svg text', { hasText: 'wade 60%' }).waitFor();
});

editorTest("a diagnostic's code opens its page of the manual", 'wrong.rpl', async () => {
  await workbench.page.locator('.squiggly-error').waitFor();
  await workbench.moveTo(3, '# expect r');
  await workbench.command('Show or Focus Hover');
  await workbench.page.locator('.monaco-hover a', { hasText: 'expectation-failed' }).click();
  await workbench.page.locator('.tab.active', { hasText: 'expectation-failed' }).waitFor();
});

editorTest('a line that no run reaches is dimmed, until the setting says no', 'dead.rpl', async () => {
  const dimmed = workbench.page.locator('.squiggly-inline-unnecessary');
  await eventually(async () => assert.match((await dimmed.allTextContents()).join(''), /x\s:=\s0/));
  workbench.setUserSettings({ 'surmise.dimUnreached': false });
  await eventually(async () => assert.equal(await dimmed.count(), 0));
});

editorTest('with live evaluation off, the panel waits to be run again', 'manual.rpl', async () => {
  await steps.seeHint(workbench, { line: 1, text: 'rank 2' });
  workbench.setUserSettings({ 'surmise.live.enabled': false, 'surmise.run.timeLimit': 600 });
  await eventually(async () => assert.doesNotMatch(await workbench.lineText(1), /rank 2/));
  await runCoin();
  await steps.replace(workbench, { line: 1, old: '2', new: '5' });
  await seeStatus('Stale: the program has changed');
  await tool('Run again').click();
  await seeRank(5);
});

editorTest('an endless run can be cancelled, and opens no panel', 'endless.rpl', async () => {
  workbench.setUserSettings({ 'surmise.live.enabled': false, 'surmise.run.timeLimit': 600 });
  await workbench.command('Surmise: Run File');
  const toast = workbench.page.locator('.notification-toast', { hasText: 'Running endless.rpl' });
  await toast.getByRole('button', { name: 'Cancel' }).click();
  await toast.waitFor({ state: 'hidden' });
  assert.equal(await workbench.page.locator('iframe.webview').count(), 0);
});

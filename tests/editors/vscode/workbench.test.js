import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { after, before } from 'node:test';
import { eventually } from './browser.js';
import { editorTests } from './editor-tests.js';
import { LANGUAGES } from './languages.js';
import * as steps from './steps.js';
import { Workbench } from './workbench.js';

const COIN = 'coin := "heads" <<2>> "tails";\nreturn coin;\n';
const seeCoin = (rank) => steps.seeHint(workbench, { line: 1, text: `tails (rank ${rank})` });

const workbench = new Workbench();
const editorTest = editorTests(workbench);
const scenarios = LANGUAGES.flatMap(({ id, file, scenarios }) =>
  scenarios.map((scenario, index) => ({ ...scenario, name: `${id}: ${scenario.name}`, file: `${index}-${file}` })),
);

/** A script that notes its start in a file, and then is the real server. */
function plantServer(file) {
  const note = path.join(workbench.root, `${file}.started`);
  const script = `#!/bin/sh\necho $$ >> '${note}'\nexec '${process.env.SURMISE_SERVER}' "$@"\n`;
  const starts = () => (existsSync(note) ? readFileSync(note, 'utf8').trim().split('\n').map(Number) : []);
  return { binary: workbench.write(file, script, 0o755), starts };
}

function isRunning(pid) {
  return existsSync(`/proc/${pid}`);
}

let decoys;

// One window serves all the tests: an untrusted workspace of two folders, which tries to choose the server.
before(async () => {
  decoys = ['one/surmise', 'one/server/surmise', 'one/target/release/surmise'].map(plantServer);
  const settings = { 'surmise.server.path': decoys[0].binary };
  workbench.write('one/.vscode/settings.json', JSON.stringify(settings));
  workbench.write('both.code-workspace', JSON.stringify({ folders: [{ path: 'one' }, { path: 'two' }], settings }));
  for (const { file, text } of scenarios) workbench.write(`one/${file}`, text.join('\n'));
  workbench.write('one/first.rpl', COIN);
  workbench.write('two/second.rpl', COIN);
  workbench.write('two/typed.rpl', COIN);
  workbench.write('two/die.rpl', 'die := <<101 ... 107>>;\nreturn die;\n');
  workbench.write('two/slow.ibal', 'param p = [1e-9, 1e-9]\nobs (pdist p [flip 0.5, flip 0.500000001]) = true\n');
  await workbench.start();
  await workbench.load('workspace', 'both.code-workspace');
});

after(() => workbench.stop());

editorTest('an untrusted workspace gets hints, but does not choose the binary', 'first.rpl', async () => {
  await seeCoin(2);
  await workbench.page.locator('.statusbar', { hasText: 'Restricted Mode' }).waitFor();
  assert.deepEqual(decoys.flatMap(({ starts }) => starts()), []);
});

for (const scenario of scenarios) {
  editorTest(scenario.name, scenario.file, async () => {
    for (const step of scenario.steps) await steps[step.do](workbench, step);
  });
}

editorTest('a hint stays while another line is typed', 'typed.rpl', async () => {
  await seeCoin(2);
  await workbench.moveTo(3);
  for (const key of 'other := 1 +') {
    await workbench.page.keyboard.type(key, { delay: 100 });
    assert.match(await workbench.lineText(1), /tails \(rank 2\)/);
  }
});

editorTest('an untitled buffer gets hints and can be run', 'first.rpl', async () => {
  await workbench.command('File: New Untitled Text File');
  await workbench.page.locator('.monaco-editor.focused[data-uri^="untitled:"]').waitFor();
  await workbench.page.keyboard.insertText(COIN.replace('2', '6'));
  await workbench.command('Change Language Mode');
  await workbench.page.getByPlaceholder('Select Language Mode').fill('RankPL');
  await workbench.page.locator('.quick-input-list-entry', { hasText: '(rankpl)' }).first().click();
  await seeCoin(6);
  await workbench.command('Surmise: Run File');
  await steps.seeRows(workbench, { rows: [['heads', '0'], ['tails', '6']] });
  await workbench.command('View: Revert and Close Editor');
});

editorTest('learning shows its rounds until it is cancelled', 'slow.ibal', async () => {
  await workbench.command('Surmise: Learn Parameters');
  const toast = workbench.page.locator('.notification-toast', { hasText: 'learning: round' });
  await toast.getByRole('button', { name: 'Cancel' }).click();
  await toast.waitFor({ state: 'hidden' });
});

editorTest('settings reach a running server', 'die.rpl', async () => {
  await steps.seeHint(workbench, { line: 1, text: '105' });
  workbench.setUserSettings({ 'surmise.hints.width': 20 });
  await steps.seeHint(workbench, { line: 1, text: 'more' });
  assert.doesNotMatch(await workbench.lineText(1), /105/);
});

editorTest('a relative server path is refused', 'first.rpl', async () => {
  workbench.setUserSettings({ 'surmise.server.path': './surmise' });
  await workbench.page.locator('.notification-toast', { hasText: 'must be an absolute path' }).waitFor();
  assert.deepEqual(decoys[0].starts(), []);
  await workbench.command('Notifications: Clear All Notifications');
});

editorTest("the user's server serves both folders, and a restart replaces it", 'first.rpl', async () => {
  const chosen = plantServer('bin/surmise');
  workbench.setUserSettings({ 'surmise.server.path': chosen.binary });
  await eventually(() => assert.equal(chosen.starts().length, 1));
  await seeCoin(2);
  await workbench.open('second.rpl');
  await seeCoin(2);
  assert.deepEqual(chosen.starts().map(isRunning), [true]);

  await workbench.command('Surmise: Restart Server');
  await eventually(() => assert.deepEqual(chosen.starts().map(isRunning), [false, true]));
  await steps.replace(workbench, { line: 1, old: '2', new: '7' });
  await seeCoin(7);
  await steps.runLens(workbench, { line: 1 });
  await steps.seeRows(workbench, { rows: [['tails', '7']] });
});

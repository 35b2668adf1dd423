/**
 * Takes the pictures of VS Code in docs/images/. `tests/run screenshot` starts it.
 * To check other themes, THEMES lists their names and PICTURES a folder; ONLY picks pictures by name.
 */
import { cpSync, mkdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { eventually } from './browser.js';
import { REPOSITORY } from './languages.js';
import * as steps from './steps.js';
import { Workbench } from './workbench.js';

const { THEMES, PICTURES = path.join(REPOSITORY, 'docs/images'), ONLY = '' } = process.env;
const workbench = new Workbench();

const DICE = `// Three dice. Their sum is at least nine.
main() {
  query {
    sum := die() + die() + die();
    observe sum >= 9;
  }
}

die() {
  return 1 + uniform(6);
}
`;

/** By name: the file, the size of the picture, and what to do first. */
const SCENES = {
  vscode: ['pump.rpl', 1280, 320, async () => {
    await steps.runLens(workbench, { line: 3 });
    await showPanel('table', 0.68);
    await showHover(8, 'return [p');
  }],
  hover: ['pump.rpl', 820, 250, async () => {
    await steps.seeHint(workbench, { line: 3, text: 'worn (rank 2)' });
    await showHover(4, 'v');
  }],
  explain: ['pump.rpl', 1180, 440, async () => {
    await steps.explain(workbench, { line: 3, value: '[worn, ok]' });
    await showPanel('.explanation', 0.58);
  }],
  panel: ['dice.crppl', 1280, 560, async () => {
    await steps.runLens(workbench, { line: 2 });
    await showPanel('.histogram', 0.63);
  }],
  plan: ['ford.pbc', 1280, 550, async () => {
    await steps.runLens(workbench, { line: 21 });
    await showPanel('svg', 0.62);
  }],
  expectation: ['checked.rpl', 820, 285, async () => {
    await workbench.page.locator('.squiggly-error').first().waitFor();
    await showHover(9, '# expect ra', 'expectation-failed');
  }],
};

/** `share` is the part of the width that is left to the code. */
async function showPanel(content, share) {
  const { page } = workbench;
  await workbench.results.locator(content).first().waitFor();
  const { x, y, width, height } = await page.locator('.part.editor').boundingBox();
  await page.locator('.part.editor .monaco-sash.vertical:not(.disabled)').first().hover();
  await page.mouse.down();
  await page.mouse.move(x + width * share, y + height / 2, { steps: 5 });
  await page.mouse.up();
}

async function showHover(line, before, text = 'rank') {
  await workbench.moveTo(line, before);
  await workbench.command('Show or Focus Hover');
  await workbench.page.locator('.monaco-hover:visible', { hasText: text }).first().waitFor();
}

async function useTheme(theme) {
  const { page } = workbench;
  const classes = () => page.locator('.monaco-workbench').getAttribute('class');
  workbench.setUserSettings({ 'workbench.colorTheme': theme });
  const id = { 'Default High Contrast': 'hc_black', 'Default High Contrast Light': 'hc_light' }[theme];
  await eventually(async () => {
    if (!(await classes()).includes(id ?? theme.toLowerCase().replace(' ', '_'))) throw new Error(`no theme ${theme}`);
  });
}

async function takePicture(name, [file, width, height, arrange]) {
  const { page } = workbench;
  await page.setViewportSize({ width, height: 800 });
  await workbench.pick(file, file);
  await page.locator(`.monaco-editor.focused[data-uri$="/${file}"]`).waitFor();
  await arrange();
  for (const theme of THEMES?.split(',') ?? [undefined]) {
    if (theme) await useTheme(theme);
    await page.mouse.move(0, 0);
    // Scroll bars and the sash fade out.
    await page.waitForTimeout(1500);
    const clip = { ...(await page.locator('.part.editor').boundingBox()), height };
    await page.screenshot({ path: path.join(PICTURES, `${name}${theme ? ` ${theme}` : ''}.png`), clip, animations: 'disabled' });
  }
  await page.keyboard.press('Escape');
  await workbench.command('View: Close All Editor Groups');
}

try {
  mkdirSync(PICTURES, { recursive: true });
  cpSync(path.join(REPOSITORY, 'examples'), path.join(workbench.root, 'examples'), { recursive: true });
  const pump = readFileSync(path.join(REPOSITORY, 'examples/pump.rpl'), 'utf8');
  workbench.write('examples/checked.rpl', `${pump}# expect rank(["worn", "ok"]) == 0\n`);
  workbench.write('examples/dice.crppl', DICE);
  await workbench.start({
    trusted: true,
    browserOptions: { deviceScaleFactor: 1.5 },
    settings: {
      'breadcrumbs.enabled': false,
      'editor.fontSize': 13,
      'editor.hover.above': false,
      'editor.lightbulb.enabled': 'off',
      'editor.minimap.enabled': false,
      'editor.occurrencesHighlight': 'off',
      'workbench.activityBar.location': 'hidden',
      'workbench.colorTheme': 'Dark Modern',
    },
  });
  await workbench.load('folder', 'examples');
  const scenes = Object.entries(SCENES).filter(([name]) => new RegExp(ONLY).test(name));
  // Quick Open finds a file without a search once it has been opened.
  for (const file of new Set(scenes.map(([, [file]]) => file))) await workbench.open(file);
  await workbench.command('View: Close All Editor Groups');
  await workbench.command('View: Toggle Primary Side Bar Visibility');
  for (const [name, scene] of scenes) await takePicture(name, scene);
} finally {
  await workbench.stop();
}

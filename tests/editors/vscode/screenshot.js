/** Takes the README's picture. `tests/run screenshot` starts it. */
import { cpSync } from 'node:fs';
import path from 'node:path';
import { REPOSITORY } from './languages.js';
import * as steps from './steps.js';
import { Workbench } from './workbench.js';

const workbench = new Workbench();
try {
  cpSync(path.join(REPOSITORY, 'examples'), path.join(workbench.root, 'examples'), { recursive: true });
  await workbench.start({
    trusted: true,
    browserOptions: { viewport: { width: 1280, height: 480 }, deviceScaleFactor: 1.5 },
    settings: {
      'breadcrumbs.enabled': false,
      'editor.hover.above': false,
      'editor.minimap.enabled': false,
      'workbench.activityBar.location': 'hidden',
      'workbench.colorTheme': 'Dark Modern',
    },
  });
  const { page } = workbench;
  await workbench.load('folder', 'examples');
  await workbench.open('pump.rpl');
  await workbench.command('View: Toggle Primary Side Bar Visibility');
  await steps.runLens(workbench, { line: 3 });
  await workbench.results.locator('table').waitFor();
  const clip = await page.locator('.part.editor').boundingBox();
  await page.locator('.part.editor .monaco-sash.vertical:not(.disabled)').first().hover();
  await page.mouse.down();
  await page.mouse.move(clip.x + clip.width * 0.7, clip.y + clip.height / 2, { steps: 5 });
  await page.mouse.up();
  await steps.seeHint(workbench, { line: 3, text: 'worn (rank 2)' });
  await workbench.moveTo(8, 'return [p');
  await workbench.command('Show or Focus Hover');
  await page.locator('.monaco-hover table').waitFor();
  await page.screenshot({ path: path.join(REPOSITORY, 'docs/images/vscode.png'), clip, animations: 'disabled' });
} finally {
  await workbench.stop();
}

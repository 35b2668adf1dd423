import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { eventually } from './browser.js';
import { REPOSITORY } from './languages.js';

/** Each test opens `file`, leaves a picture of a failure, and closes all editors for the next. */
export const editorTests = (workbench) => (name, file, body) => {
  const takePicture = (folder) => workbench.page.screenshot({ path: path.join(folder, `${name.replace(/\W+/g, '-')}.png`) });
  test(name, async () => {
    try {
      await workbench.open(file);
      await body();
      if (process.env.PICTURES) await takePicture(process.env.PICTURES);
    } catch (failure) {
      await takePicture(path.join(REPOSITORY, '.tools/failures'));
      throw failure;
    } finally {
      await workbench.command('File: Save All');
      // Closing a file that is still being saved opens a dialog, which would block every later test.
      await eventually(async () => assert.equal(await workbench.page.locator('.tab.dirty').count(), 0));
      await workbench.command('View: Close All Editor Groups');
    }
  });
};

import assert from 'node:assert/strict';
import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { eventually } from './browser.js';
import { REPOSITORY } from './languages.js';

/** Each test opens `file`, leaves a picture of a failure, and closes all editors for the next. */
export const editorTests = (workbench) => (name, file, body) => {
  test(name, async () => {
    try {
      await workbench.open(file);
      await body();
    } catch (failure) {
      const pictures = path.join(REPOSITORY, '.tools/failures');
      mkdirSync(pictures, { recursive: true });
      await workbench.page.screenshot({ path: path.join(pictures, `${name.replace(/\W+/g, '-')}.png`) });
      throw failure;
    } finally {
      await workbench.command('File: Save All');
      // Closing a file that is still being saved opens a dialog, which would block every later test.
      await eventually(async () => assert.equal(await workbench.page.locator('.tab.dirty').count(), 0));
      await workbench.command('View: Close All Editor Groups');
    }
  });
};

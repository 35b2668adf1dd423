/**
 * Takes the pictures of Neovim in docs/images/: a real Neovim on a pseudo-terminal, which xterm.js draws in Chromium.
 * `tests/run screenshot` starts it. To check a light theme, set BACKGROUND=light, and PICTURES to a folder.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { launchBrowser, PATIENCE_MS } from '../vscode/browser.js';
import { REPOSITORY } from '../vscode/languages.js';

const { BACKGROUND = 'dark', PICTURES = path.join(REPOSITORY, 'docs/images') } = process.env;
const SIZE = { cols: 100, rows: 24 };
/** Those of Neovim's default colours, since the terminal's own would show between the cells. */
const PAPER = { dark: '#14161b', light: '#e0e2ea' };
const XTERM = path.join(REPOSITORY, 'tests/editors/node_modules/@xterm/xterm');

const browser = await launchBrowser();
const page = await browser.newPage({ viewport: { width: 1200, height: 800 }, deviceScaleFactor: 1.5 });
page.setDefaultTimeout(PATIENCE_MS);
await page.setContent('<!DOCTYPE html><div id="terminal"></div>');
await page.addStyleTag({ path: path.join(XTERM, 'css/xterm.css') });
await page.addScriptTag({ path: path.join(XTERM, 'lib/xterm.js') });

const options = `set termguicolors background=${BACKGROUND}`;
const command = `stty cols ${SIZE.cols} rows ${SIZE.rows}; exec "$SURMISE_NVIM" --clean -n -u editors/nvim/try.lua --cmd '${options}' examples/pump.rpl`;
const nvim = spawn('script', ['-qfec', command, '/dev/null'], {
  cwd: REPOSITORY,
  env: { ...process.env, TERM: 'xterm-256color', LANG: 'C.UTF-8' },
});

async function takePicture(name) {
  // The terminal is drawn in several writes.
  await page.waitForTimeout(1000);
  mkdirSync(PICTURES, { recursive: true });
  await page.locator('.xterm-screen').screenshot({ path: path.join(PICTURES, name) });
}

try {
  await page.exposeFunction('type', (keys) => nvim.stdin.write(keys));
  await page.evaluate((look) => {
    globalThis.screenOfNvim = new globalThis.Terminal(look);
    globalThis.screenOfNvim.open(globalThis.document.getElementById('terminal'));
    globalThis.screenOfNvim.onData(globalThis.type);
  }, { ...SIZE, fontFamily: 'DejaVu Sans Mono', fontSize: 14, theme: { background: PAPER[BACKGROUND] } });
  nvim.stdout.setEncoding('utf8').on('data', (output) => {
    page.evaluate((text) => globalThis.screenOfNvim.write(text), output).catch(() => {});
  });
  const see = (text) => page.locator('.xterm-rows', { hasText: text }).waitFor();
  await see('worn (rank 2)');
  nvim.stdin.write(':Surmise run\r');
  await see('q close');
  await takePicture('nvim.png');
  nvim.stdin.write('je');
  await see('Why [worn, ok]?');
  await takePicture('nvim-explain.png');
} finally {
  nvim.kill();
  await Promise.all([nvim.exitCode ?? once(nvim, 'exit'), browser.close()]);
}

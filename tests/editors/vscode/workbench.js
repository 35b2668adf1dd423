import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { eventually, launchBrowser, PATIENCE_MS } from './browser.js';
import { EXTENSION } from './languages.js';

const QUIET_SETTINGS = {
  'chat.disableAIFeatures': true,
  // Lines are found by their place on the screen, so a short file must not scroll.
  'editor.scrollBeyondLastLine': false,
  'extensions.autoCheckUpdates': false,
  'files.autoSave': 'off',
  'git.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
  'telemetry.telemetryLevel': 'off',
  'workbench.enableExperiments': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
};

/** A real VS Code with the packaged extension, in a browser. All its files are in one temporary folder. */
export class Workbench {
  root = mkdtempSync(path.join(tmpdir(), 'surmise-'));

  async start({ trusted = false, settings = {}, browserOptions = {} } = {}) {
    this.write('data/User/settings.json', JSON.stringify({ ...QUIET_SETTINGS, ...settings }));
    this.write('data/Machine/settings.json', '{}');
    const env = { ...process.env, XDG_CONFIG_HOME: this.root, XDG_DATA_HOME: this.root, EXTENSIONS_GALLERY: '{}' };
    const { CODE_SERVER, CODE_SERVER_NODE } = process.env;
    const profile = [CODE_SERVER, '--user-data-dir', path.join(this.root, 'data')];
    const vsix = path.join(EXTENSION, 'surmise.vsix');
    execFileSync(CODE_SERVER_NODE, [...profile, '--install-extension', vsix], { env, stdio: 'pipe' });

    const flags = ['--disable-telemetry', '--disable-update-check', '--disable-proxy'];
    if (trusted) flags.push('--disable-workspace-trust');
    // In a process group of its own, so that `stop` also ends its extension hosts and their servers.
    this.server = spawn(CODE_SERVER_NODE, [...profile, '--bind-addr=127.0.0.1:0', '--auth=none', ...flags], {
      env,
      detached: true,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    process.once('SIGINT', () => this.stop().finally(() => process.exit(130)));
    this.address = await listeningAddress(this.server);
    this.browser = await launchBrowser();
    this.page = await this.browser.newPage({ viewport: { width: 1400, height: 800 }, ...browserOptions });
    this.page.setDefaultTimeout(PATIENCE_MS);
  }

  async stop() {
    await this.browser?.close();
    if (this.server?.exitCode === null) {
      process.kill(-this.server.pid, 'SIGKILL');
      await once(this.server, 'exit');
    }
    rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }

  write(file, text, mode) {
    const absolute = path.join(this.root, file);
    mkdirSync(path.dirname(absolute), { recursive: true });
    writeFileSync(absolute, text, { mode });
    return absolute;
  }

  /** `kind` is `folder` or `workspace`. */
  async load(kind, file) {
    await this.page.goto(`${this.address}?${kind}=${encodeURIComponent(path.join(this.root, file))}`);
    await this.page.getByRole('treeitem').first().waitFor();
  }

  async open(name) {
    const item = this.page.getByRole('treeitem', { name, exact: true });
    // The explorer draws only the rows in view, so it is paged through from the top.
    let key = 'Home';
    await eventually(async () => {
      if ((await item.count()) === 0) {
        await this.page.getByRole('tree', { name: 'Files Explorer' }).press(key);
        key = 'PageDown';
      }
      await item.dblclick({ timeout: 5000 });
    });
    await this.page.locator(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
  }

  /** Types into the quick-open box, and picks the entry that has `label`. */
  async pick(typed, label) {
    await eventually(async () => {
      await this.page.keyboard.press('F1');
      await this.page.locator('.quick-input-box input').fill(typed, { timeout: 5000 });
      await this.page.locator('.quick-input-list-entry', { hasText: label }).first().click({ timeout: 5000 });
    });
  }

  command(title) {
    return this.pick(`>${title}`, title);
  }

  /** Puts the cursor on a line, after the text `before`. */
  async moveTo(line, before = '') {
    await this.pick(`:${line}:1`, new RegExp(`line ${line}\\b`));
    await this.page.locator('.statusbar', { hasText: `Ln ${line}, Col 1` }).waitFor();
    await this.pressPerCharacter('ArrowRight', before);
  }

  async pressPerCharacter(key, text) {
    for (let left = [...text].length; left > 0; left--) await this.page.keyboard.press(key);
  }

  /** What the editor draws on a line, hints included. Monaco keeps its lines in no order. */
  async lineText(number) {
    const lines = await this.page
      .locator('.editor-instance .view-lines > .view-line')
      .evaluateAll((all) => all.sort((a, b) => a.offsetTop - b.offsetTop).map((line) => line.textContent));
    return (lines[number - 1] ?? '').replace(/\s/g, ' ');
  }

  /** The labels of an explanation on a line. A style sheet draws them, so they are not part of its text. */
  async lineMarks(number) {
    const lines = await this.page.locator('.editor-instance .view-lines > .view-line').evaluateAll((all) =>
      all
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((line) => [...line.querySelectorAll('span')].map((span) => globalThis.getComputedStyle(span, '::after').content)),
    );
    return (lines[number - 1] ?? []).filter((content) => content !== 'none').join('');
  }

  /** The page of a results panel, counted in the order in which they were opened. */
  panel(index) {
    return this.page.locator('iframe.webview').nth(index).contentFrame().frameLocator('#active-frame');
  }

  get results() {
    return this.panel(-1);
  }

  /** Settings are read from this file as soon as it changes. */
  setUserSettings(settings) {
    this.write('data/Machine/settings.json', JSON.stringify(settings));
  }
}

async function listeningAddress(server) {
  const output = [];
  for await (const line of createInterface({ input: server.stdout })) {
    const address = /listening on (http:\/\/127\.0\.0\.1:\d+\/)/.exec(line)?.[1];
    if (address) {
      setImmediate(() => server.stdout.resume());
      return address;
    }
    output.push(line);
  }
  throw new Error(`code-server ended before it listened:\n${output.join('\n')}`);
}

import { chromium } from 'playwright-core';

/** Long enough for a loaded machine; only a failing test waits it out. */
export const PATIENCE_MS = 90_000;

export function launchBrowser() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
}

/** Tries `attempt` until it does not throw, and gives its result. */
export async function eventually(attempt) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (failure) {
      if (Date.now() > deadline) throw failure;
      await new Promise((resume) => setTimeout(resume, 100));
    }
  }
}

/** The text of each row of the tables on a results page, without the cell that holds the bar. */
export function tableRows(page) {
  return page
    .locator('tbody tr')
    .evaluateAll((rows) => rows.map((row) => [...row.querySelectorAll('td:not(.chart)')].map((td) => td.textContent)));
}

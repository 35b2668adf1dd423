import { chromium } from 'playwright-core';

/** Long enough for a loaded machine; only a failing test waits it out. */
export const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 90_000);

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

/** The text of each row of the tables on a results page, without the cells that hold the bar and the button. */
export function tableRows(page) {
  return page
    .locator('tbody tr')
    .evaluateAll((rows) =>
      rows.map((row) => [...row.querySelectorAll('td:not(.chart, .actions)')].map((td) => td.textContent)),
    );
}

/** Each row of a timeline as its probability, and then each event with the steps that stand above it. */
export function timelineRows(page) {
  return page.locator('.timeline tbody tr').evaluateAll((rows) =>
    rows.map((row) => {
      const headings = [...row.closest('table').querySelectorAll('th.time')];
      const events = [...row.querySelectorAll('.event')].map((event) => {
        const { left, right } = event.closest('td').getBoundingClientRect();
        const above = headings.filter((heading) => {
          const { x, width } = heading.getBoundingClientRect();
          return left < x + width / 2 && x + width / 2 < right;
        });
        const steps = above.flatMap((heading) => heading.textContent.match(/\d+/g));
        return `${steps.length > 1 ? `${steps[0]}..${steps.at(-1)}` : steps[0]}: ${event.textContent}`;
      });
      return [row.cells[0].textContent, ...events];
    }),
  );
}

import type { Answer, Row } from '../protocol';

type Cell = string | number | undefined;

/** Those of `surmise run --format csv`. */
const COLUMNS: Record<string, (row: Row, answer: Answer) => Cell> = {
  answer: (_, { name }) => name,
  value: ({ value }) => value,
  rank: ({ rank }) => rank,
  probability: ({ probability }) => probability,
  exact: ({ exact }) => exact,
  low: ({ bounds }) => bounds?.[0],
  high: ({ bounds }) => bounds?.[1],
  given: ({ given }) => given,
  utility: (_, { facts }) => facts?.utility,
  evidence: (_, { facts }) => facts?.evidence,
};

/** Every row with all its digits, in the columns that some row fills. */
export function csv(answers: Answer[]): string {
  const rows = answers.flatMap((answer) => answer.rows.map((row) => [row, answer] as const));
  const columns = Object.entries(COLUMNS).filter(([, cell]) => rows.some((row) => cell(...row) !== undefined));
  const records = [columns.map(([name]) => name), ...rows.map((row) => columns.map(([, cell]) => field(cell(...row))))];
  return records.map((record) => `${record.join(',')}\n`).join('');
}

/** Text that a spreadsheet would run as a formula gets an apostrophe before it. */
function field(cell: Cell): string {
  const text = String(cell ?? '');
  const isNegativeNumber = /^-\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text);
  const inert = /^[\t\r]|^\s*[=+\-@]/.test(text) && !isNegativeNumber ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

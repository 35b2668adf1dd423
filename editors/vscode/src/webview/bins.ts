import type { Row } from '../protocol';
import { numberIn } from './values';

const FEWEST_OUTCOMES = 3;
const MOST_BINS = 50;
/** So much probability at either end may be left out, where a long tail would squeeze the rest. */
const TAIL = 0.0005;

export type Weight = Omit<Row, 'value'>;

export interface Bins {
  /** Each has the outcomes from `from` up to the next one's, and no weight if there are none. */
  bins: { from: number; label: string; weight: Weight | undefined }[];
  width: number;
  /** Whether each bin is one whole number. */
  isDiscrete: boolean;
  outside: Weight | undefined;
}

interface Point {
  at: number;
  row: Row;
}

/** The rows in bins of one round width, if all their outcomes are numbers. */
export function binsOf(rows: Row[]): Bins | undefined {
  const all = rows.map((row) => ({ at: numberIn(row.value) ?? NaN, row }));
  if (all.length < FEWEST_OUTCOMES || !all.every(({ at }) => Math.abs(at) <= Number.MAX_SAFE_INTEGER)) {
    return undefined;
  }
  all.sort((left, right) => left.at - right.at);
  const isWhole = all.every(({ at }) => Number.isInteger(at));
  const [low, high] = extent(all, isWhole);
  const width = roundWidth((high - low) / Math.min(MOST_BINS, isWhole ? Infinity : 4 * all.length), isWhole);
  // Twelve digits put 0.3 in the bin that starts at 3 × 0.1.
  const tidy = (number: number): number => (isWhole ? number : Number(number.toPrecision(12)));
  const indexOf = (at: number): number => Math.floor(tidy(at / width));
  const count = indexOf(high) - indexOf(low) + 1;
  if (!(count > 1 && count <= 2 * MOST_BINS)) {
    return undefined;
  }
  const members = Array.from({ length: count }, (): Row[] => []);
  const outside: Row[] = [];
  for (const { at, row } of all) {
    (members[indexOf(at) - indexOf(low)] ?? outside).push(row);
  }
  const isDiscrete = isWhole && width === 1;
  const bins = members.map((inside, index) => {
    const [from, next] = [tidy((indexOf(low) + index) * width), tidy((indexOf(low) + index + 1) * width)];
    const label = isDiscrete ? `${from}` : isWhole ? `${from} to ${next - 1}` : `${from} to under ${next}`;
    return { from, label, weight: together(inside) };
  });
  return { bins, width, isDiscrete, outside: together(outside) };
}

function extent(points: Point[], isWhole: boolean): [low: number, high: number] {
  const [low, high] = [points[0]?.at ?? 0, points.at(-1)?.at ?? 0];
  const total = points.reduce((sum, { row }) => sum + (row.probability ?? 0), 0);
  if (total === 0 || (isWhole && high - low <= MOST_BINS)) {
    return [low, high];
  }
  const pastTail = (inOrder: Point[]): number => {
    let passed = 0;
    return inOrder.find(({ row }) => (passed += row.probability ?? 0) > TAIL * total)?.at ?? 0;
  };
  const [from, to] = [pastTail(points), pastTail(points.toReversed())];
  return from < to ? [from, to] : [low, high];
}

/** The next of 1, 2, 5, 10, 20 and so on, at any scale. */
function roundWidth(least: number, isWhole: boolean): number {
  const exponent = Math.floor(Math.log10(least));
  const width = [1, 2, 5, 10].map((digit) => Number(`${digit}e${exponent}`)).find((it) => it >= least) ?? NaN;
  return isWhole ? Math.max(width, 1) : width;
}

/** Probabilities add up, and the rank of several outcomes is the least of theirs. */
function together(rows: Row[]): Weight | undefined {
  if (rows.length === 0) {
    return undefined;
  }
  if (rows[0]?.rank !== undefined) {
    return { rank: rows.reduce((least, { rank = least }) => Math.min(least, rank), Infinity) };
  }
  const sum = (part: (row: Row) => number | undefined): number =>
    rows.reduce((total, row) => total + (part(row) ?? row.probability ?? 0), 0);
  // There are other bins, so rounding must not make this one certain.
  const probability = Math.min(sum(() => undefined), 1 - Number.EPSILON / 2);
  return rows.some(({ bounds }) => bounds)
    ? { probability, bounds: [sum(({ bounds }) => bounds?.[0]), Math.min(sum(({ bounds }) => bounds?.[1]), 1)] }
    : { probability };
}

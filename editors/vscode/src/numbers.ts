import type { Row } from './protocol';

/** As many significant digits as a double is sure to hold. */
const MOST_DIGITS = 15;

/** A row's rank or probability, in words that need no heading. */
export function figure({ rank, probability, bounds }: Omit<Row, 'value'>, digits: number): string {
  if (rank !== undefined) {
    return `rank ${rank}`;
  }
  return bounds ? interval(bounds, digits) : probability === undefined ? '' : percent(probability, digits);
}

/** Only 0 is "0%" and only 1 is "100%": a figure near 1 gets the digits that tell it from 1. */
export function percent(probability: number, digits: number): string {
  for (let shown = clamp(digits); shown <= MOST_DIGITS; shown++) {
    const rounded = Number((probability * 100).toPrecision(shown));
    if (rounded < 100 || probability >= 1) {
      return `${rounded}%`;
    }
  }
  return '>99.9999999999999%';
}

/** Whole numbers keep all their digits. */
export function decimal(figure: number, digits: number): string {
  const wholeDigits = Math.trunc(Math.abs(figure)).toString().length;
  return Number(figure.toPrecision(clamp(Math.max(digits, wholeDigits)))).toString();
}

/**
 * Rounded outwards, so that the printed bounds still enclose the truth. Bounds that round to the
 * same figure give that one, unless it would pass for impossible or certain.
 */
export function interval([low, high]: [number, number], digits: number): string {
  const nearest = (figure: number): number => Number(figure.toPrecision(clamp(digits)));
  if (nearest(low) === nearest(high) && nearest(low) > 0 && nearest(high) < 1) {
    return `≈${percent(nearest(low), digits)}`;
  }
  return `${percent(roundTowards(-1, low, digits), digits)} to ${percent(roundTowards(1, high, digits), digits)}`;
}

function roundTowards(direction: -1 | 1, figure: number, digits: number): number {
  const nearest = Number(figure.toPrecision(clamp(digits)));
  if (direction * (nearest - figure) >= 0) {
    return nearest;
  }
  const lastPlace = 10 ** (Math.floor(Math.log10(figure)) + 1 - clamp(digits));
  return Number((nearest + direction * lastPlace).toPrecision(clamp(digits)));
}

function clamp(digits: number): number {
  return Math.min(Math.max(Math.trunc(digits), 1), MOST_DIGITS);
}

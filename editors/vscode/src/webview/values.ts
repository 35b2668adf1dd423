const NUMBER = /^(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)(?:\/\/?(\d+))?$/i;
const collator = new Intl.Collator('en', { numeric: true });

/** The number that an outcome spells, as a decimal or a fraction. */
export function numberIn(value: string): number | undefined {
  const [, numerator, denominator = '1'] = NUMBER.exec(value) ?? [];
  const number = Number(numerator) / Number(denominator);
  return Number.isFinite(number) ? number : undefined;
}

/** Numbers by size, and after them other text, with the numbers within it by size too. */
export function compareValues(left: string, right: string): number {
  const [a = Infinity, b = Infinity] = [numberIn(left), numberIn(right)];
  return a === b ? collator.compare(left, right) : a - b;
}

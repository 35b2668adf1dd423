import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { figure } from '../numbers';
import type { Answer } from '../protocol';
import { binsOf, type Weight } from './bins';
import { share } from './columns';

/** The axis has room for about so many characters in a narrow panel. */
const AXIS_CHARACTERS = 44;

/** Nothing, unless the answer's outcomes are numbers. */
export function Histogram({ answer, digits }: { answer: Answer; digits: number }): JSX.Element | null {
  const binned = useMemo(() => binsOf(answer.rows), [answer]);
  if (!binned) {
    return null;
  }
  const { bins, width, isDiscrete, outside } = binned;
  const height = (weight: Weight | undefined): number => (weight && share(weight)) ?? 0;
  const tallest = bins.reduce((best, bin) => (height(bin.weight) > height(best.weight) ? bin : best));
  const peak = tallest.weight ? figure(tallest.weight, digits) : '';
  const labelsThatFit = AXIS_CHARACTERS / (Math.max(...bins.map(({ from }) => `${from}`.length)) + 1.5);
  const stride = [1, 2, 5, 10, 20, 25].find((it) => bins.length / it <= labelsThatFit) ?? bins.length;
  const description = `Histogram of ${answer.name}, highest at ${tallest.label} with ${peak}`;
  return (
    <figure class="histogram">
      <div class="peak note">{peak}</div>
      <div class={isDiscrete ? 'bins discrete' : 'bins'} role="img" aria-label={description}>
        {bins.map(({ from, label, weight }) => (
          <div class="bin" title={weight && `${label}: ${figure(weight, digits)}`}>
            {weight && <div class="column" style={{ height: `${(100 * height(weight)) / height(tallest.weight)}%` }} />}
            {Math.round(from / width) % stride === 0 && <span class="tick note">{from}</span>}
          </div>
        ))}
      </div>
      {(!isDiscrete || outside) && (
        <figcaption class="note">
          {!isDiscrete && `Each bar spans ${width}. `}
          {outside && `Outside the picture: ${figure(outside, digits)}.`}
        </figcaption>
      )}
    </figure>
  );
}

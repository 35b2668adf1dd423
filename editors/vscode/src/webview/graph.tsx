import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Graph } from '../protocol';
import { actionLabel, type Box, LINE_HEIGHT, picture, stateName } from './layout';

/** A wide picture shrinks to this share of its size, and then scrolls. */
const SMALLEST_SCALE = 0.8;
const MOVES: Partial<Record<string, number>> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

interface GraphProps {
  graph: Graph;
  digits: number;
}

export function GraphSection({ graph, digits }: GraphProps): JSX.Element {
  const { width, height, states, arrows, everywhere, isThinned } = useMemo(() => picture(graph, digits), [graph, digits]);
  // An edit can number the states anew, so the chosen one is known by its facts.
  const [chosenFacts, setChosenFacts] = useState<string>();
  const chosen = graph.states.findIndex(({ facts }) => facts.join() === chosenFacts);

  const state = (box: Box, index: number): JSX.Element => {
    const { facts = [], initial } = graph.states[index] ?? {};
    const onKeyDown = (event: KeyboardEvent): void => {
      const move = MOVES[event.key];
      if (move !== undefined && event.currentTarget instanceof Element) {
        event.currentTarget.parentElement?.querySelectorAll<SVGElement>('.state')[index + move]?.focus();
        event.preventDefault();
      }
    };
    return (
      <g
        class={initial === undefined ? 'state' : 'state initial'}
        role="option"
        aria-label={`${stateName(index)}: ${facts.join(', ')}`}
        aria-selected={index === chosen}
        tabindex={index === Math.max(chosen, 0) ? 0 : -1}
        onFocus={() => {
          setChosenFacts(facts.join());
        }}
        onKeyDown={onKeyDown}
      >
        {textBox(box)}
      </g>
    );
  };
  const style = (from: number): string => (from === chosen ? 'arrow chosen' : 'arrow');
  return (
    <section class="graph">
      <h2>Transition system</h2>
      {!graph.complete && <p class="incomplete">Incomplete: only {states.length} of the reachable states are drawn.</p>}
      {everywhere.length > 0 && <p class="note">In each of these states: {everywhere.join(', ')}</p>}
      <div class="scroller">
        <svg
          role="listbox"
          aria-label="States"
          viewBox={`0 0 ${width} ${height}`}
          style={{ minWidth: `${width * SMALLEST_SCALE}px`, maxWidth: `${width}px` }}
        >
          <marker id="head" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" markerUnits="userSpaceOnUse" orient="auto">
            <path d="M 0 0 L 8 4 L 0 8 Z" />
          </marker>
          {arrows.map(({ transition, path }) => (
            <path class={style(transition.from)} d={path} marker-end="url(#head)" />
          ))}
          {arrows.map(({ transition, label }) => (
            <g class={style(transition.from)}>{textBox(label)}</g>
          ))}
          {states.map(state)}
        </svg>
      </div>
      <p class="note">
        {isThinned ? 'Only a shortest way to each state is drawn.' : 'Staying in a state has no arrow.'} Select a state
        to list all its transitions.
      </p>
      {chosen >= 0 && <Exits graph={graph} digits={digits} state={chosen} />}
    </section>
  );
}

function textBox({ x, y, width, height, lines }: Box): JSX.Element[] {
  const top = y - ((lines.length - 1) * LINE_HEIGHT) / 2;
  return [
    <rect x={x - width / 2} y={y - height / 2} width={width} height={height} rx="5" />,
    ...lines.map((line, index) => (
      <text x={x} y={top + index * LINE_HEIGHT}>
        {line}
      </text>
    )),
  ];
}

function Exits({ graph, digits, state }: GraphProps & { state: number }): JSX.Element {
  const exits = graph.transitions.filter(({ from }) => from === state);
  return (
    <table class="exits" aria-live="polite">
      <caption>
        <b>{stateName(state)}</b> {graph.states[state]?.facts.join(', ')}
      </caption>
      <thead>
        <tr>
          <th>To</th>
          <th>By</th>
        </tr>
      </thead>
      <tbody>
        {exits.map(({ to, actions }) => (
          <tr>
            <td>{to === state ? 'itself' : stateName(to)}</td>
            <td class="value">{actions.map((action) => actionLabel(action, digits)).join(' · ')}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

import { type EdgeLabel, Graph as Drawing, type GraphLabel, layout, type NodeLabel, type Point } from '@dagrejs/dagre';
import { percent } from '../numbers';
import type { Graph, Transition } from '../protocol';

/** With more arrows than this nothing can be read, and the layout takes seconds. */
const MOST_ARROWS = 60;
const MOST_FACTS = 6;
const MOST_ACTIONS = 3;
const MOST_CHARACTERS = 32;

/** These agree with the picture's font in the style sheet. */
export const LINE_HEIGHT = 15;
const CHARACTER_WIDTH = 7;
const PADDING = 7;

/** Lines of text around a centre. */
export interface Box extends Point {
  width: number;
  height: number;
  lines: string[];
}

export interface Picture {
  width: number;
  height: number;
  /** A state's first line is its name. */
  states: Box[];
  arrows: { transition: Transition; path: string; label: Box }[];
  /** What holds in every state, and is therefore written in none. */
  everywhere: string[];
  /** Whether each state has only the arrow that first leads to it. */
  isThinned: boolean;
}

export function stateName(index: number): string {
  return `s${index + 1}`;
}

export function actionLabel({ name, probability }: Transition['actions'][number], digits: number): string {
  return probability === 1 ? name : `${name} ${percent(probability, digits)}`;
}

export function picture(graph: Graph, digits: number): Picture {
  const [first, ...others] = graph.states;
  const everywhere = others.length > 0 ? (first?.facts ?? []) : [];
  const common = everywhere.filter((fact) => others.every(({ facts }) => facts.includes(fact)));
  const moves = graph.transitions.filter(({ from, to }) => from !== to);
  const drawn = moves.length > MOST_ARROWS ? shortestWays(graph, moves) : moves;

  const drawing = new Drawing<GraphLabel, NodeLabel, EdgeLabel>();
  drawing.setGraph({ nodesep: 16, edgesep: 14, ranksep: 30, marginx: 4, marginy: 4 });
  const texts = graph.states.map(({ facts, initial }, index) => {
    const start = initial === undefined ? '' : initial === 1 ? ' · start' : ` · start ${percent(initial, digits)}`;
    const own = facts.filter((fact) => !common.includes(fact));
    const lines = [stateName(index) + start, ...firstOf(own.map(shortened), MOST_FACTS)];
    drawing.setNode(`${index}`, size(lines, PADDING));
    return lines;
  });
  const labels = drawn.map((transition) => {
    const actions = transition.actions.map((action) => actionLabel({ ...action, name: shortened(action.name) }, digits));
    const lines = firstOf(actions, MOST_ACTIONS);
    drawing.setEdge(`${transition.from}`, `${transition.to}`, { ...size(lines, 1), labelpos: 'c' });
    return { transition, lines };
  });
  layout(drawing);

  const box = ({ x = 0, y = 0, width = 0, height = 0 }: EdgeLabel | NodeLabel, lines: string[]): Box => {
    return { x, y, width, height, lines };
  };
  return {
    width: drawing.graph().width ?? 0,
    height: drawing.graph().height ?? 0,
    states: texts.map((lines, index) => box(drawing.node(`${index}`), lines)),
    arrows: labels.map(({ transition, lines }) => {
      const edge = drawing.edge(`${transition.from}`, `${transition.to}`);
      return { transition, path: curve(edge.points ?? []), label: box(edge, lines) };
    }),
    everywhere: common,
    isThinned: drawn !== moves,
  };
}

/** A breadth-first tree from the initial states. */
function shortestWays({ states }: Graph, moves: Transition[]): Transition[] {
  const reached = new Set(states.flatMap(({ initial }, index) => (initial === undefined ? [] : [index])));
  const tree = [];
  for (const state of reached) {
    for (const move of moves) {
      if (move.from === state && !reached.has(move.to)) {
        reached.add(move.to);
        tree.push(move);
      }
    }
  }
  return tree;
}

function firstOf(lines: string[], most: number): string[] {
  return lines.length > most ? [...lines.slice(0, most - 1), `${lines.length - most + 1} more`] : lines;
}

function shortened(line: string): string {
  const characters = Array.from(line);
  return characters.length > MOST_CHARACTERS ? `${characters.slice(0, MOST_CHARACTERS - 1).join('')}…` : line;
}

function size(lines: string[], padding: number): { width: number; height: number } {
  const width = Math.max(0, ...lines.map(({ length }) => length)) * CHARACTER_WIDTH;
  return { width: width + 2 * padding, height: lines.length * LINE_HEIGHT + 2 * padding };
}

/** Through the points, with each corner rounded. */
function curve(points: Point[]): string {
  const between = (a: Point, b: Point): string => `${(a.x + b.x) / 2} ${(a.y + b.y) / 2}`;
  const parts = points.map((point, index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    return before && after
      ? `L ${between(before, point)} Q ${point.x} ${point.y} ${between(point, after)}`
      : `${before ? 'L' : 'M'} ${point.x} ${point.y}`;
  });
  return parts.join(' ');
}

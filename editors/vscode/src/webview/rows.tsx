import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Outcome, Range } from '../protocol';
import { Button } from './controls';
import { send } from './host';

export interface Line {
  /** The same in every report, and unique in its table. */
  key: string;
  cells: ComponentChildren;
  style?: string;
  source: Range | undefined;
  outcome?: Outcome | undefined;
}

interface RowsProps {
  lines: Line[];
  /** An outcome of an earlier text cannot be explained. */
  isCurrent?: boolean;
  /** Called when the keyboard reaches the last row. */
  onEnd?: (() => void) | undefined;
}

const PAGE = 10;
const MOVES: Partial<Record<string, number>> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -PAGE,
  PageDown: PAGE,
  Home: -Infinity,
  End: Infinity,
};

/** The body of a table. It is one stop of the Tab key, and the arrow keys move within it. */
export function Rows({ lines, isCurrent = true, onEnd }: RowsProps): JSX.Element {
  const [chosen, setChosen] = useState<string>();
  const cursor = Math.max(0, lines.findIndex(({ key }) => key === chosen));
  const body = useRef<HTMLTableSectionElement>(null);

  // A row that moves or goes loses the focus. It must not be taken from the editor, though.
  const hadFocus = document.hasFocus() && body.current?.contains(document.activeElement) === true;
  useLayoutEffect(() => {
    if (hadFocus && document.activeElement === document.body) {
      body.current?.rows[cursor]?.focus({ preventScroll: true });
    }
  });

  const onKeyDown = (event: KeyboardEvent, index: number, { source, outcome }: Line): void => {
    const move = MOVES[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) {
      return;
    } else if (move !== undefined) {
      const target = Math.min(Math.max(index + move, 0), lines.length - 1);
      body.current?.rows[target]?.focus();
      if (target === lines.length - 1) {
        onEnd?.();
      }
    } else if (event.key.toLowerCase() === 'e' && outcome && isCurrent) {
      send({ type: 'explain', outcome });
    } else if ((event.key === 'Enter' || event.key === ' ') && event.target === event.currentTarget && source) {
      send({ type: 'reveal', range: source, focus: event.key === 'Enter' });
    } else {
      return;
    }
    event.preventDefault();
  };

  const row = (line: Line, index: number): JSX.Element => {
    const { key, cells, style = '', source, outcome } = line;
    const tabIndex = index === cursor ? 0 : -1;
    const reveal = (focus: boolean) => () => {
      if (source) {
        send({ type: 'reveal', range: source, focus });
      }
    };
    return (
      <tr
        key={key}
        class={source ? `${style} linked` : style}
        tabIndex={tabIndex}
        onFocusIn={() => {
          setChosen(key);
        }}
        onKeyDown={(event) => {
          onKeyDown(event, index, line);
        }}
        onClick={reveal(false)}
        onDblClick={reveal(true)}
      >
        {cells}
        {outcome && (
          <td class="actions">
            <Button
              link
              action={() => ({ type: 'explain', outcome })}
              title="Show the most plausible run that gives this (E)"
              disabled={!isCurrent}
              tabIndex={tabIndex}
            >
              Explain
            </Button>
          </td>
        )}
      </tr>
    );
  };
  return <tbody ref={body}>{lines.map(row)}</tbody>;
}

import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Action } from '../messages';
import { send } from './host';

interface ButtonProps {
  action: () => Action;
  children: ComponentChildren;
  /** Looks like a link. */
  link?: boolean;
  title?: string;
  disabled?: boolean;
  tabIndex?: number;
}

export function Button({ action, link, ...attributes }: ButtonProps): JSX.Element {
  const onClick = (event: MouseEvent): void => {
    // The row around it has a meaning of its own.
    event.stopPropagation();
    send(action());
  };
  return <button class={link ? 'link' : 'tool'} onClick={onClick} {...attributes} />;
}

export interface Paging<Item> {
  shown: Item[];
  left: number;
  showMore: () => void;
}

/** Only the start of a long list is drawn, so that following an edit stays quick. */
export function usePaging<Item>(items: Item[], first: number): Paging<Item> {
  const [count, setCount] = useState(first);
  return {
    shown: items.slice(0, count),
    left: Math.max(0, items.length - count),
    showMore: () => {
      setCount(count * 2);
    },
  };
}

export function More({ paging, noun }: { paging: Paging<unknown>; noun: string }): JSX.Element | null {
  const { shown, left, showMore } = paging;
  return left === 0 ? null : (
    <p class="note">
      {shown.length} of {shown.length + left} {noun}.{' '}
      <button class="link" onClick={showMore}>
        Show more
      </button>
    </p>
  );
}

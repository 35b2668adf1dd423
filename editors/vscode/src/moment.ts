import * as vscode from 'vscode';
import type { Position, Range } from './protocol';

type Change = Pick<vscode.TextDocumentContentChangeEvent, 'range' | 'text'>;

/**
 * A state of a document, from which ranges can be carried to its present text.
 * A moment leads only to later ones, so those that nobody holds are freed.
 */
export class Moment {
  private static readonly latest = new Map<string, Moment>();
  private next: { changes: readonly Change[]; moment: Moment } | undefined;

  static now(uri: string): Moment {
    const moment = Moment.latest.get(uri) ?? new Moment();
    Moment.latest.set(uri, moment);
    return moment;
  }

  static advance(uri: string, changes: readonly Change[]): void {
    const last = Moment.latest.get(uri);
    if (last) {
      last.next = { changes, moment: new Moment() };
      Moment.latest.set(uri, last.next.moment);
    }
  }

  get hasPassed(): boolean {
    return this.next !== undefined;
  }

  /** Text that is typed at either end becomes part of the range. */
  carry(range: Range): Range {
    let { start, end } = range;
    for (let step = this.next; step; step = step.moment.next) {
      for (const change of step.changes) {
        const isEmpty = start.line === end.line && start.character === end.character;
        end = moved(end, change, 'after');
        start = isEmpty ? end : moved(start, change, 'before');
      }
    }
    return { start, end };
  }
}

export function editorRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** `side` says where a position goes that the new text touches or replaces. */
function moved(position: Position, { range, text }: Change, side: 'before' | 'after'): Position {
  const at = new vscode.Position(position.line, position.character);
  if (at.isBefore(range.start)) {
    return position;
  }
  const lines = text.split(/\r\n?|\n/);
  const line = range.start.line + lines.length - 1;
  const character = (lines.length === 1 ? range.start.character : 0) + (lines.at(-1)?.length ?? 0);
  if (at.isAfter(range.end)) {
    return at.line === range.end.line
      ? { line, character: character + at.character - range.end.character }
      : { line: line + at.line - range.end.line, character: at.character };
  }
  // A line break typed before a range pushes it down, as does the removal of what stands before it.
  const follows = side === 'after' || (at.isEqual(range.end) && (!range.isEmpty || lines.length > 1));
  return follows ? { line, character } : { line: range.start.line, character: range.start.character };
}

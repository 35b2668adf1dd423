import type { Action } from '../messages';

declare function acquireVsCodeApi(): { postMessage(action: Action): void };

const api = acquireVsCodeApi();

export function send(action: Action): void {
  api.postMessage(action);
}

import * as vscode from 'vscode';

/** Tells the user what failed and why, without waiting for the message to be dismissed. */
export function showFailure(what: string, cause: unknown): void {
  void vscode.window.showErrorMessage(withoutLinks(`${what}: ${reason(cause)}`));
}

export function reason(cause: unknown): string {
  return cause instanceof Error ? cause.message : String(cause);
}

/** A notification makes a link of `[a](command:b)`, also where that is quoted from a program. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', ']\u200b(');
}

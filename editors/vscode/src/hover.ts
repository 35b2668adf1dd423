import * as vscode from 'vscode';

const GAP = '&nbsp;'.repeat(4);

/** VS Code draws a hover's table with no room between its columns, and trims any space that is not an entity. */
export function withRoomyTables(hover: vscode.Hover | null | undefined): vscode.Hover | null | undefined {
  for (const part of hover?.contents ?? []) {
    if (part instanceof vscode.MarkdownString) {
      part.value = padded(part.value);
    }
  }
  return hover;
}

function padded(markdown: string): string {
  let isCode = false;
  const lines = markdown.split('\n').map((line) => {
    isCode = line.startsWith('```') ? !isCode : isCode;
    // A bar in a user's text has a backslash before it, and one in the rule under the headings has no space.
    return !isCode && line.startsWith('| ') ? line.replace(/(?<! ) +\|(?=.)/g, `${GAP} |`) : line;
  });
  return lines.join('\n');
}

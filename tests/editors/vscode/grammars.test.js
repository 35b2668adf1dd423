import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { EXTENSION, LANGUAGES, readJson } from './languages.js';

const KIND_BY_SCOPE = {
  comment: 'comment',
  'constant.numeric': 'number',
  'entity.name.function': 'function',
  'entity.name.type': 'type',
  keyword: 'keyword',
  source: 'plain',
  'storage.type.function': 'keyword',
  'storage.type': 'type',
  string: 'string',
  variable: 'plain',
};

const { contributes } = readJson(EXTENSION, 'package.json');
await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')));
const registry = new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar: async () => null });

function kindAt(tokens, offset) {
  const scope = tokens.find(({ endIndex }) => offset < endIndex).scopes.at(-1);
  return Object.entries(KIND_BY_SCOPE).find(([prefix]) => scope.startsWith(prefix))?.[1];
}

for (const { id, highlighting, comment } of LANGUAGES) {
  test(`${id}: tokens are highlighted by kind`, async () => {
    const { path } = contributes.grammars.find(({ language }) => language === id);
    const grammar = await registry.addGrammar(readJson(EXTENSION, path));
    for (const { line, tokens: expected } of highlighting) {
      const { tokens } = grammar.tokenizeLine(line, null);
      const found = Object.keys(expected).map((text) => [text, kindAt(tokens, line.indexOf(text))]);
      assert.deepEqual(Object.fromEntries(found), expected);
    }
  });

  test(`${id}: the comment command is given the language's marker`, () => {
    const { configuration } = contributes.languages.find((language) => language.id === id);
    assert.equal(`${readJson(EXTENSION, configuration).comments.lineComment} x`, comment);
  });
}

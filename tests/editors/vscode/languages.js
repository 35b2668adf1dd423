import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

export const REPOSITORY = path.resolve(import.meta.dirname, '../../..');
export const EXTENSION = path.join(REPOSITORY, 'editors/vscode');

export const readJson = (...parts) => JSON.parse(readFileSync(path.join(...parts), 'utf8'));

const SCENARIOS = path.join(REPOSITORY, 'tests/editors/scenarios');

export const LANGUAGES = readdirSync(SCENARIOS).map((file) => ({
  id: path.basename(file, '.json'),
  ...readJson(SCENARIOS, file),
}));

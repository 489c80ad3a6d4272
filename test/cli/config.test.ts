import { expect, test } from 'vitest';
import { loadConfig, overridden } from '../../src/cli/config.js';
import { scratchFiles } from './support.js';

const file = scratchFiles();

test('reads a file as Windows saves it', async () => {
  const path = file('a.json', '\ufeff{\r\n"version": 1,\r\n"engines": ["local-search"]\r\n}');
  expect(await loadConfig(path)).toEqual({ engines: ['local-search'] });
});

test.each([
  ['{\n"version": 1,\n}', /a\.json:3: this is not valid JSON/],
  ['[]', /a\.json: expected an object/],
  ['{}', /"version" must be 1, but is missing/],
  ['{ "version": 2, "more": 1 }', /"version" must be 1, but is 2/],
  ['{ "version": 1, "engine": [] }', /unknown key "engine". Did you mean "engines"/],
  ['{ "version": 1, "engines": ["local"] }', /a\.json: in "engines": .*local-search/],
  ['{ "version": 1, "options": { "simplify": { "x": 1 } } }', /a\.json: in "options": .*"x"/],
])('refuses %j', (text, message) =>
  expect(loadConfig(file('a.json', text))).rejects.toThrow(message),
);

test('flags replace the engines and single options', () => {
  const config = { engines: ['a'], options: { a: { x: 1, y: 2 }, b: { z: 3 } } };
  expect(overridden(config, {})).toEqual(config);
  expect(overridden(config, { engines: ['b'], options: { a: { y: 5 } } })).toEqual({
    engines: ['b'],
    options: { a: { x: 1, y: 5 }, b: { z: 3 } },
  });
});

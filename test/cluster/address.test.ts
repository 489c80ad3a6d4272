import { expect, test } from 'vitest';
import { parseAddress } from '../../src/cluster/address.js';

test.each([
  ['redis://node1', { host: 'node1', port: 6379, database: 0, usesTls: false, password: '' }],
  ['rediss://me:a%2Fb@node1:7/3', { user: 'me', password: 'a/b', database: 3, usesTls: true }],
  ['valkey://:secret@[::1]:7/', { host: '::1', label: '[::1]:7', usesTls: false }],
])('%s is read', (url, address) => {
  expect(parseAddress(url)).toMatchObject(address);
});

test.each([
  'secret',
  'http://:secret@node1',
  'redis://secret@node1',
  'redis://:secret%@node1',
  'redis://:secret/x@node1',
  'redis://me:1/secret@node1',
  'redis://node1?password=secret',
  'redis:///0',
])('%s is refused, and not repeated', (url) => {
  expect(() => parseAddress(url)).toThrow(/^the URL of the cluster (?!.*secret)/);
});

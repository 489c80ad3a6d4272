import { hasRedisServer } from '../../bench/lib/redis-server.js';

/** Whether to skip the tests that need a server. */
export function lacksServer() {
  if (!hasRedisServer) console.warn('Skipping tests of --cluster: redis-server is not installed.');
  return !hasRedisServer;
}

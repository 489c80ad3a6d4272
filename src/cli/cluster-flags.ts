/** The flags for one search across machines. */
import { Option } from 'commander';

export interface ClusterFlags {
  /** True if the URL is in the environment. */
  readonly cluster?: string | true;
  readonly runId?: string;
}

export const URL_VARIABLE = 'MAXFOLIO_CLUSTER';

/** A proof would miss the others' work, and their lists could differ where costs tie. */
export const clusterOption = (): Option =>
  new Option(
    '--cluster [url]',
    `search with other nodes, through Valkey or Redis (default: $${URL_VARIABLE})`,
  ).conflicts(['proof', 'top', 'allOptimal']);

export const runIdOption = (): Option =>
  new Option('--run-id <id>', "the cluster's name for the run (default: from file and settings)");

/** The URL of the server. No message repeats it, since it may hold a password. */
import { InputError } from '../shared/base/errors.js';

export interface Address {
  readonly host: string;
  readonly port: number;
  readonly database: number;
  readonly usesTls: boolean;
  /** Empty if the URL has none, like the password. */
  readonly user: string;
  readonly password: string;
  /** What messages call the server. */
  readonly label: string;
}

const STANDARD_PORT = 6379;
const FORM = 'redis://[[user]:password@]host[:port][/database], or rediss:// for TLS';

export function parseAddress(text: string): Address {
  const fail = (cause: string): never => {
    throw new InputError(`the URL of the cluster ${cause}. Its form is ${FORM}`);
  };
  const decode = (part: string): string => {
    try {
      return decodeURIComponent(part);
    } catch {
      return fail('has a "%" that starts no escape');
    }
  };
  const url = URL.canParse(text) ? new URL(text) : fail('cannot be read');
  if (!/^(redis|valkey)s?:$/.test(url.protocol)) fail('has the wrong scheme');
  if (url.hostname === '') fail('names no host');
  if (!/^(\/\d*)?$/.test(url.pathname + url.search + url.hash)) {
    fail('has more than a database number after the host; in a password, escape "/", "?" and "#"');
  }
  if (url.username !== '' && url.password === '') fail('has a user but no password');
  const port = url.port === '' ? STANDARD_PORT : Number(url.port);
  return {
    host: url.hostname.replace(/^\[(.*)\]$/, '$1'),
    port,
    database: Number(url.pathname.slice(1)),
    usesTls: /^(redis|valkey)s:$/.test(url.protocol),
    user: decode(url.username),
    password: decode(url.password),
    label: `${url.hostname}:${port}`,
  };
}

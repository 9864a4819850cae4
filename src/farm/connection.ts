// Connects to a farm's Redis. Messages name the farm by host and port alone, so they never show a password.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { unescape as percentDecoded } from 'node:querystring';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis, type RedisOptions } from 'ioredis';
import { codeOf, messageOf, UsageError, UserError, withSystemErrors } from '../base/errors.ts';
import { expandHome } from '../base/folders.ts';

const TIMEOUT_MS = 5000;

export interface FarmAddress {
  readonly name: string;
  readonly options: Pick<RedisOptions, 'host' | 'port' | 'db' | 'username' | 'password' | 'tls' | 'retryStrategy'>;
}

export function addressOf(text: string): FarmAddress {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !['redis:', 'rediss:'].includes(url.protocol) || url.hostname === '' || !/^\/?\d*$/.test(url.pathname)) {
    throw new UsageError(
      'A farm is named as in redis://host:6379 or, with TLS, rediss://host; write / # ? in a password as %2F %23 %3F.',
    );
  }
  const unknown = [...url.searchParams.keys()].find(
    (name) => !['ca', 'cert', 'key'].includes(name) || url.protocol === 'redis:',
  );
  if (unknown !== undefined)
    throw new UsageError('A farm takes only ca, cert and key after its ?, and those only with rediss://.');
  const pem = (name: string): Buffer | undefined => {
    const path = url.searchParams.get(name);
    return path === null ? undefined : withSystemErrors(`Cannot read ${path}`, () => readFileSync(expandHome(path)));
  };
  const host = url.hostname.replace(/^\[|]$/g, '');
  const port = Number(url.port || 6379);
  return {
    name: `${url.hostname}:${port}`,
    options: {
      host,
      port,
      db: Number(url.pathname.slice(1)),
      username: percentDecoded(url.username) || undefined,
      password: percentDecoded(url.password) || process.env.CUTTY_FARM_PASSWORD || undefined,
      tls:
        url.protocol === 'rediss:'
          ? { ca: pem('ca'), cert: pem('cert'), key: pem('key'), servername: isIP(host) ? undefined : host }
          : undefined,
      retryStrategy: (attempt) => Math.min(100 * attempt, 2000),
    },
  };
}

/** Redis refuses the credentials or a command, so trying again cannot help. */
export class FarmRefused extends UserError {}

/** Whether Redis answered with an error, and was not merely out of reach. */
export function isErrorReply(error: unknown): boolean {
  return error instanceof Error && error.name === 'ReplyError';
}

export function explainFarmError({ name }: Pick<FarmAddress, 'name'>, error: unknown): UserError {
  const text = messageOf(error);
  // Within a transaction, the cause comes with the command that was refused.
  const [earlier] = (error as { previousErrors?: unknown[] } | undefined)?.previousErrors ?? [];
  if (earlier) return explainFarmError({ name }, earlier);
  const reply = text.replace(/ script: .*|, with args .*|\.$/s, '').replace(/\.$/, '');
  // Redis's errors are only text. Most start with a word such as NOPERM, but older versions have no such word.
  if (/NOPERM|can't (run this command|access at least one)|ACL failure|unknown command/.test(text))
    return new FarmRefused(
      `The farm at ${name} does not allow what cutty needs (${reply}); give the Redis user +@all -@dangerous ~cutty:* ~bull:cutty:*.`,
    );
  if (/WRONGPASS|AUTH <password>/.test(text))
    return new FarmRefused(`The farm at ${name} refused the password or the user.`);
  if (/NOAUTH|DENIED/.test(text))
    return new FarmRefused(`The farm at ${name} needs a password; put it in CUTTY_FARM_PASSWORD.`);
  if (/certificate/i.test(text))
    return new FarmRefused(
      `The farm at ${name} is not trusted (${text}); name its authority as in rediss://host?ca=/path/ca.pem.`,
    );
  if (isErrorReply(error)) return new UserError(`The farm at ${name} answered: ${reply}.`);
  const cause = {
    ECONNREFUSED: 'nothing listens there',
    ENOTFOUND: 'there is no such host',
    ECONNRESET: 'it hung up, so it may want rediss://',
  }[codeOf(error) ?? ''];
  return new UserError(`Cannot reach the farm at ${name}: ${cause ?? text.replace(/\.$/, '')}.`);
}

async function waitWhileLoading(redis: Redis, signal: AbortSignal): Promise<void> {
  for (;;) {
    try {
      return void (await redis.ping());
    } catch (error) {
      // The first word of a reply is the only code that Redis gives.
      if (!messageOf(error).startsWith('LOADING')) throw error;
      await sleep(100, undefined, { signal });
    }
  }
}

/** The options for a BullMQ queue, flow or worker on this connection. Its check of the version needs INFO. */
export function queueOptionsFor(redis: Redis): { connection: Redis; skipVersionCheck: boolean } {
  return { connection: redis, skipVersionCheck: !redis.options.enableReadyCheck };
}

/**
 * Resolves once Redis is ready. The client reconnects by itself; meanwhile its commands wait if `waitsOffline`, and
 * otherwise fail.
 */
export async function connect(address: FarmAddress, waitsOffline = false): Promise<Redis> {
  const waiting = waitsOffline
    ? { maxRetriesPerRequest: null }
    : { enableOfflineQueue: false, commandTimeout: 4 * TIMEOUT_MS };
  const redis = new Redis({ ...address.options, ...waiting, connectTimeout: TIMEOUT_MS, enableReadyCheck: false });
  redis.on('error', () => {});
  const signal = AbortSignal.timeout(2 * TIMEOUT_MS);
  // Ending the connection fails any command that a silent server has left waiting.
  const giveUp = (): void => redis.disconnect();
  signal.addEventListener('abort', giveUp);
  try {
    await once(redis, 'ready', { signal });
    await waitWhileLoading(redis, signal);
    // The ready check uses INFO, which Redis counts as dangerous, so many users lack it.
    redis.options.enableReadyCheck = await redis.info('server').then(Boolean, () => false);
    return redis;
  } catch (error) {
    redis.disconnect();
    throw explainFarmError(address, signal.aborted ? new Error('it does not answer') : error);
  } finally {
    signal.removeEventListener('abort', giveUp);
  }
}

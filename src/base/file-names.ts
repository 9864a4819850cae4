// File names that are not UTF-8, as old archives have. Node turns their stray bytes into U+FFFD, which loses the name.
// Here each such byte is the lone surrogate U+DC00 + byte instead, as in Python, so that a path is still a string.
// `JsValue::text` in native/binding turns them back for the engine.

import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const ESCAPED_BYTE = /([\udc80-\udcff])/u;
const REPLACEMENT = '\ufffd';

export function nameOfBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let name = '';
  for (let at = 0; at < bytes.length; ) {
    const length = [1, 2, 3, 4].find((each) => isUtf8(bytes.subarray(at, at + each)));
    name += length ? bytes.toString('utf8', at, at + length) : String.fromCharCode(0xdc00 + (bytes[at] ?? 0));
    at += length ?? 1;
  }
  return name;
}

export function bytesOfName(name: string): Buffer {
  return Buffer.concat(
    name
      .split(ESCAPED_BYTE)
      .map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0) & 0xff) : Buffer.from(part))),
  );
}

type Call = (...args: unknown[]) => unknown;

function asPath(value: unknown): unknown {
  return typeof value === 'string' && ESCAPED_BYTE.test(value) ? bytesOfName(value) : value;
}

/** A name, a folder's entry or a list of either, from the bytes that Node gives. */
function decoded(result: unknown): unknown {
  if (Buffer.isBuffer(result)) return nameOfBytes(result);
  if (Array.isArray(result)) return result.map(decoded);
  if (result instanceof Promise) return result.then(decoded);
  return result instanceof fs.Dirent ? Object.assign(result, { name: decoded(result.name) }) : result;
}

/** The first `count` arguments of the call are paths. */
function takingNames(call: Call, count: number): Call {
  return (...args) => call(...args.map((each, index) => (index < count ? asPath(each) : each)));
}

/** The call takes a path, perhaps options and perhaps a listener, and gives names. */
function givingNames(call: Call): Call {
  return (path, ...rest) => {
    const given = typeof rest[0] === 'function' ? undefined : rest[0];
    const options: { encoding?: unknown; recursive?: unknown } =
      typeof given === 'string' ? { encoding: given } : { ...(given as object) };
    // Node cannot list subfolders as bytes.
    if ((options.encoding ?? 'utf8') !== 'utf8' || options.recursive) return call(asPath(path), ...rest);
    const listeners = rest
      .filter((each) => typeof each === 'function')
      .map((listener) => (first: unknown, names: unknown) => listener(first, decoded(names)));
    return decoded(call(asPath(path), { ...options, encoding: 'buffer' }, ...listeners));
  };
}

const TAKE_ONE_PATH =
  `access appendFile chmod createReadStream createWriteStream exists lstat mkdir open readFile rm rmdir
  stat statfs truncate unlink utimes writeFile`.split(/\s+/);
const TAKE_TWO_PATHS = ['copyFile', 'link', 'rename', 'symlink'];
const GIVE_NAMES = ['readdir', 'readlink', 'realpath'];

function wrapFileSystem(): void {
  const [plain, promised] = [fs, fs.promises] as unknown as [Record<string, Call>, Record<string, Call>];
  const wrap = (names: readonly string[], wrapper: (call: Call) => Call): void => {
    for (const name of names) {
      for (const [owner, key] of [
        [plain, name],
        [plain, `${name}Sync`],
        [promised, name],
      ] as const) {
        // Only the system's own realpath can work on bytes.
        const call = (owner[key] as (Call & { native?: Call }) | undefined)?.native ?? owner[key];
        if (!call) continue;
        const wrapped = wrapper(call);
        owner[key] = name === 'realpath' ? Object.assign(wrapped, { native: wrapped }) : wrapped;
      }
    }
  };
  wrap(TAKE_ONE_PATH, (call) => takingNames(call, 1));
  wrap(TAKE_TWO_PATHS, (call) => takingNames(call, 2));
  wrap(GIVE_NAMES, givingNames);
  plain.watch = givingNames(fs.watch as Call);
  syncBuiltinESMExports();
}

/** The arguments as the kernel has them. Node's own options come before them. */
function restoreArguments(): void {
  if (!process.argv.some((word) => word.includes(REPLACEMENT)) || !fs.existsSync('/proc/self/cmdline')) return;
  const words = nameOfBytes(fs.readFileSync('/proc/self/cmdline')).split('\0').slice(0, -1);
  const count = process.argv.length - 2;
  if (count > 0 && words.length > count) process.argv.splice(2, count, ...words.slice(-count));
}

/**
 * Makes this process's arguments, working folder and `node:fs` keep such names. It must be called before
 * `process.title` is set, since that overwrites the arguments.
 */
export function acceptAnyFileName(): void {
  restoreArguments();
  wrapFileSystem();
  const lossyFolder = process.cwd.bind(process);
  process.cwd = () => (lossyFolder().includes(REPLACEMENT) ? fs.realpathSync('.') : lossyFolder());
}

/** Work that ends sooner than this shows nothing. */
const QUIET_MS = 1000;
const REFRESH_MS = 200;

/** Goes back to the start of the line, and erases it. */
const CLEAR = '\r\x1b[K';

const megabytes = (bytes: number) => `${Math.floor(bytes / 1e6)} MB`;

/** Passes the chunks on. If that takes long, a line on the terminal says how far it has got. */
export async function* withProgress(
  chunks: AsyncIterable<Uint8Array>,
  name: string,
  size?: number,
) {
  const { stderr, env } = process;
  const isTerminal = stderr.isTTY && env.TERM !== 'dumb';
  let read = 0;
  let due = performance.now() + QUIET_MS;
  let isShown = false;
  try {
    for await (const chunk of chunks) {
      read += chunk.length;
      if (isTerminal && performance.now() >= due) {
        const share = size ? ` of ${megabytes(size)} (${Math.floor((100 * read) / size)}%)` : '';
        // A line that wrapped could not be erased.
        const line = `embody: read ${megabytes(read)}${share} from ${name}`;
        stderr.write(CLEAR + line.slice(0, (stderr.columns || 80) - 1));
        due = performance.now() + REFRESH_MS;
        isShown = true;
      }
      yield chunk;
    }
  } finally {
    if (isShown) stderr.write(CLEAR);
  }
}

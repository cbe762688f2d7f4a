import { createGunzip } from "node:zlib";

const CHUNK_BYTES = 64 * 1024;

export const isGzip = (beginning: Buffer): boolean => beginning[0] === 0x1f && beginning[1] === 0x8b;

/**
 * Unpacks no faster than it is read, so a small archive of a huge file takes little memory. A pipeline would do that
 * too, but on an error it drops what it holds, and an archive that is cut short should give all that it has.
 */
export async function* gunzipped(packed: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
  let failure: Error | undefined;
  let isIdle = false;
  let wake = () => {};
  const rest = (error?: Error | null) => {
    failure ??= error ?? undefined;
    isIdle = true;
    wake();
  };
  gunzip
    .on("readable", () => wake())
    .on("error", rest)
    .on("end", rest);

  async function* outputOf(feed: () => void) {
    isIdle = false;
    feed();
    for (;;) {
      const chunk: Buffer | null = gunzip.read();
      if (chunk) yield chunk;
      else if (failure) throw failure;
      else if (isIdle) return;
      else await new Promise<void>((resolve) => (wake = resolve));
    }
  }

  try {
    for await (const chunk of packed) {
      yield* outputOf(() => gunzip.write(chunk, rest));
      // Padding after the archive ends it.
      if (gunzip.readableEnded) return;
    }
    yield* outputOf(() => gunzip.end());
  } finally {
    gunzip.destroy();
  }
}

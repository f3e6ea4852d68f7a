import { and, eq, inArray, isNull } from 'drizzle-orm';
import type { Queryable } from '../database.js';
import { uploadChunks } from '../schema/jobs.js';

const CHUNK_BYTES = 1 << 20;

/** Stores a stream a megabyte at a time. */
export async function saveUpload(db: Queryable, uploadId: string, content: AsyncIterable<Buffer>): Promise<void> {
  let pieces: Buffer[] = [];
  let length = 0;
  let number = 0;
  const flush = async (): Promise<void> => {
    await db.insert(uploadChunks).values({ uploadId, number, content: Buffer.concat(pieces) });
    number++;
    pieces = [];
    length = 0;
  };
  for await (const piece of content) {
    pieces.push(piece);
    length += piece.length;
    if (length >= CHUNK_BYTES) await flush();
  }
  if (length > 0) await flush();
}

export async function* readUpload(db: Queryable, uploadId: string): AsyncGenerator<Buffer> {
  for (let number = 0; ; number++) {
    const rows = await db
      .select({ content: uploadChunks.content })
      .from(uploadChunks)
      .where(and(eq(uploadChunks.uploadId, uploadId), eq(uploadChunks.number, number)));
    if (rows.length === 0) return;
    yield rows[0].content;
  }
}

/** Deletes those of these uploads that no job has taken. */
export async function discardUploads(db: Queryable, uploadIds: readonly string[]): Promise<void> {
  await db.delete(uploadChunks).where(and(inArray(uploadChunks.uploadId, [...uploadIds]), isNull(uploadChunks.jobId)));
}

import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { GeosummlyError, messageOf } from '../../errors.js';

const HEAD_BYTES = 65_536;

/** A file to read, and the name to call it by, which differs from its path for an upload. */
export interface FileRef {
  readonly path: string;
  readonly name: string;
}

export interface InputFile extends FileRef {
  /** Its first bytes, to recognise the format by. */
  readonly head: Buffer;
  bytes(): AsyncIterable<Buffer>;
}

const CAUSES: Record<string, string | undefined> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'you have no permission to read it',
};

export async function openInput({ path, name }: FileRef): Promise<InputFile> {
  let head: Buffer;
  try {
    const handle = await open(path);
    const { buffer, bytesRead } = await handle
      .read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0)
      .finally(() => handle.close());
    head = buffer.subarray(0, bytesRead);
  } catch (error) {
    throw badFile(name, null, CAUSES[(error as { code?: string }).code ?? ''] ?? messageOf(error));
  }
  if (head.length === 0) throw badFile(name, null, 'the file is empty');
  return { path, name, head, bytes: () => createReadStream(path, { highWaterMark: 1 << 20 }) };
}

/** An error that names the file, the line if there is one, and the cause. */
export function badFile(name: string, line: number | null, cause: string): GeosummlyError {
  return new GeosummlyError('BAD_INPUT', `${name}${line === null ? '' : ` line ${line}`}: ${cause}`);
}

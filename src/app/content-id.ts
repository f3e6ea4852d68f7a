import { createHash } from 'node:crypto';

/** PostgreSQL and clients hand objects back with their keys in any order. */
function withSortedKeys(_: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** An id that depends on the parts alone, so that the same run gets the same IRIs on any machine. An array must hold no objects. */
export function contentId(...parts: unknown[]): string {
  const hash = createHash('sha256');
  for (const part of parts) {
    const bytes = ArrayBuffer.isView(part)
      ? Buffer.from(part.buffer, part.byteOffset, part.byteLength)
      : Buffer.from(JSON.stringify(part, Array.isArray(part) ? undefined : withSortedKeys));
    hash.update(`${bytes.length}:`).update(bytes);
  }
  return hash.digest('hex').slice(0, 16);
}

import { GeosummlyError } from '../errors.js';
import type { Upload } from '../types/jobs.js';
import type { Context } from './context.js';

/** GraphQL has two ways to leave an option out, and the use cases one. */
export function withoutNulls<T extends object>(input: T): { [Key in keyof T]?: NonNullable<T[Key]> } {
  const entries = Object.entries(input).filter(([, value]) => value !== null && value !== undefined);
  // Options are stored as JSON, where PostgreSQL takes neither NUL nor half a surrogate pair.
  const [bad] = entries.find(([, value]) => typeof value === 'string' && /\0|\p{Cs}/u.test(value)) ?? [];
  if (bad) throw new GeosummlyError('BAD_INPUT', `\`${bad}\` holds a character that text cannot have.`);
  return Object.fromEntries(entries) as { [Key in keyof T]?: NonNullable<T[Key]> };
}

/** The files behind values of the scalar `Upload`. Each can be taken by one job only. */
export function takeUploads({ call }: Context, ids: readonly string[]): Upload[] {
  if (ids.length === 0) throw new GeosummlyError('BAD_INPUT', 'Give at least one file.');
  return ids.map((id) => {
    const upload = call.uploads.get(id);
    if (!upload)
      throw new GeosummlyError(
        'BAD_INPUT',
        'A file must be sent in a GraphQL multipart request, and can be used once.',
      );
    call.uploads.delete(id);
    return upload;
  });
}

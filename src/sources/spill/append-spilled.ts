import { appendFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { GeosummlyError, messageOf } from '../../errors.js';

export function appendSpilled(path: string, records: Buffer | string): void {
  try {
    appendFileSync(path, records);
  } catch (error) {
    const advice = 'Set TMPDIR to a folder with room for about 400 bytes a venue.';
    throw new GeosummlyError('UNAVAILABLE', `Cannot write to ${dirname(path)}: ${messageOf(error)}. ${advice}`);
  }
}

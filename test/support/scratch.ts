import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** A new folder, removed when the test run ends. */
export function scratchFolder(): string {
  return mkdtempSync(join(process.env.TEST_SCRATCH_DIR!, 't-'));
}

export function scratchFile(name: string, content: string | Uint8Array): string {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

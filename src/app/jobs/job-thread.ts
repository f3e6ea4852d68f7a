import { mkdtemp, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { DatabaseAddress } from '../../db/database.js';
import { workerScript } from '../../package-files.js';
import type { JobError, JobProgress, StoredJob } from '../../types/jobs.js';
import { describeError } from '../operation/log.js';
import type { Settings } from '../settings/settings.js';

export interface JobSetup {
  readonly job: StoredJob;
  readonly address: DatabaseAddress;
  readonly settings: Settings;
  /** For its uploads. */
  readonly folder: string;
}

export type JobOutcome =
  | { readonly kind: 'succeeded' | 'stopped' }
  /** It would fail in the same way again. */
  | { readonly kind: 'refused'; readonly error: JobError }
  /** A bug or an outage. */
  | { readonly kind: 'crashed'; readonly cause: object };

export type JobMessage = { readonly progress: JobProgress } | { readonly outcome: JobOutcome };

/** Runs a job in a new thread until it ends or `signal` fires. Nothing of it outlasts the call. */
export async function runInThread(
  setup: Omit<JobSetup, 'folder'>,
  signal: AbortSignal,
  onProgress: (progress: JobProgress) => void,
): Promise<JobOutcome> {
  const prefix = `geosummly-job-${setup.job.id}-`;
  const folder = await mkdtemp(join(tmpdir(), prefix));
  const worker = new Worker(workerScript('job'), { workerData: { ...setup, folder } satisfies JobSetup });
  try {
    return await new Promise<JobOutcome>((resolve) => {
      worker.on('message', (message: JobMessage) =>
        'outcome' in message ? resolve(message.outcome) : onProgress(message.progress),
      );
      worker.on('error', (error) => resolve({ kind: 'crashed', cause: describeError(error) }));
      worker.on('exit', (status) => resolve({ kind: 'crashed', cause: { status } }));
      signal.addEventListener('abort', () => resolve({ kind: 'stopped' }));
      if (signal.aborted) resolve({ kind: 'stopped' });
    });
  } finally {
    await worker.terminate();
    // An attempt that was killed on this machine has left its copies too.
    const folders = setup.job.attempts > 1 ? await temporaryFolders(prefix) : [folder];
    await Promise.allSettled(folders.map((path) => rm(path, { recursive: true, force: true })));
  }
}

async function temporaryFolders(prefix: string): Promise<string[]> {
  const names = await readdir(tmpdir());
  return names.filter((name) => name.startsWith(prefix)).map((name) => join(tmpdir(), name));
}

import { mkdtemp, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { DatabaseAddress } from '../../db/database.js';
import { workerScript } from '../../package-files.js';
import type { JobError, JobProgress, StoredJob } from '../../types/jobs.js';
import { describeError } from '../operation/log.js';
import type { Settings } from '../settings/settings.js';

export interface ThreadSetup {
  readonly address: DatabaseAddress;
  readonly settings: Settings;
}

export interface JobOrder {
  readonly job: StoredJob;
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

/** Runs jobs one at a time, each in a new thread. Only an atlas's towns share one, since they are many and short. */
export class JobThread {
  private worker: Worker | null = null;
  private listener: ((message: JobMessage) => void) | null = null;

  constructor(private readonly setup: ThreadSetup) {}

  /** Runs a job until it ends or `signal` fires. None of its work and none of its files outlast the call. */
  async run(job: StoredJob, signal: AbortSignal, onProgress: (progress: JobProgress) => void): Promise<JobOutcome> {
    const prefix = `geosummly-job-${job.id}-`;
    const folder = await mkdtemp(join(tmpdir(), prefix));
    const outcome = await new Promise<JobOutcome>((resolve) => {
      this.listener = (message) => ('outcome' in message ? resolve(message.outcome) : onProgress(message.progress));
      signal.addEventListener('abort', () => resolve({ kind: 'stopped' }));
      if (signal.aborted) return resolve({ kind: 'stopped' });
      this.worker ??= this.start();
      this.worker.postMessage({ job, folder } satisfies JobOrder);
    });
    this.listener = null;
    if (job.kind !== 'town' || outcome.kind !== 'succeeded') await this.end();
    // An attempt that was killed on this machine has left its copies too.
    const folders = job.attempts > 1 ? await temporaryFolders(prefix) : [folder];
    await Promise.allSettled(folders.map((path) => rm(path, { recursive: true, force: true })));
    return outcome;
  }

  async end(): Promise<void> {
    await this.worker?.terminate();
  }

  private start(): Worker {
    const crash = (cause: object): void => this.listener?.({ outcome: { kind: 'crashed', cause } });
    return new Worker(workerScript('job'), { workerData: this.setup })
      .on('message', (message: JobMessage) => this.listener?.(message))
      .on('error', (error) => crash(describeError(error)))
      .on('exit', (status) => {
        this.worker = null;
        crash({ status });
      });
  }
}

async function temporaryFolders(prefix: string): Promise<string[]> {
  const names = await readdir(tmpdir());
  return names.filter((name) => name.startsWith(prefix)).map((name) => join(tmpdir(), name));
}

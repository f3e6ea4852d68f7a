import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { DatabaseAddress } from '../../db/database.js';
import { workerScript } from '../../package-files.js';

export interface SparqlSetup {
  readonly address: DatabaseAddress;
  readonly baseUrl: string;
  readonly timeoutSeconds: number;
}

export interface SparqlAnswer {
  readonly status: number;
  readonly type: string;
  readonly body: string;
}

/** Runs queries one after another in a worker, and replaces the worker when one runs out of time. */
export class SparqlService {
  private worker: Worker | null = null;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly setup: SparqlSetup) {}

  query(query: string): Promise<SparqlAnswer> {
    const answer = this.queue.then(() => this.run(query));
    this.queue = answer.catch(() => undefined);
    return answer;
  }

  async close(): Promise<void> {
    const { worker } = this;
    this.worker = null;
    await worker?.terminate();
  }

  private async run(query: string): Promise<SparqlAnswer> {
    const { timeoutSeconds } = this.setup;
    const signal = AbortSignal.timeout(timeoutSeconds * 1000);
    this.worker ??= new Worker(workerScript('sparql'), { workerData: this.setup });
    this.worker.postMessage(query);
    try {
      return ((await once(this.worker, 'message', { signal })) as [SparqlAnswer])[0];
    } catch (error) {
      await this.close();
      if (!signal.aborted) throw error;
      return { status: 503, type: 'text/plain', body: `The query was stopped after ${timeoutSeconds} s.\n` };
    }
  }
}

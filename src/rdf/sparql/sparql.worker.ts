// Answers one SPARQL query at a time. It runs as a process of its own: only ending it stops a runaway query, and only
// a process can have its WebAssembly memory capped, or run out of heap without taking the server with it.

import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { connect } from '../../db/database.js';
import { GeosummlyError } from '../../errors.js';
import { Iris } from '../iris.js';
import { outOfMemory, tooLarge } from './limits.js';
import { SparqlError, type FromWorker, type SparqlRequest, type SparqlSettings, type ToWorker } from './messages.js';
import { QueryRunner } from './query-runner.js';

/** A result shorter than this is sent whole, so that its failure can still have a status of its own. */
const CHUNK_LENGTH = 1 << 20;

let runner: QueryRunner;
let settings: SparqlSettings;
let cancel = new AbortController();
let resume = (): void => undefined;

function tell(message: FromWorker): void {
  process.send?.(message);
}

async function answer(request: SparqlRequest, signal: AbortSignal): Promise<void> {
  tell({ kind: 'working' });
  const query = runner.check(request);
  tell({ kind: 'loading' });
  const view = await runner.load(query);
  tell({ kind: 'working' });
  await setImmediate();
  signal.throwIfAborted();

  const { type } = query;
  let room = settings.sparqlMaxResultMegabytes * 2 ** 20;
  let text = '';
  for await (const piece of runner.run(query, view, signal)) {
    if ((room -= Buffer.byteLength(piece)) < 0)
      throw tooLarge(`${settings.sparqlMaxResultMegabytes} MB`, 'GEOSUMMLY_SPARQL_MAX_RESULT_MB');
    if ((text += piece).length < CHUNK_LENGTH) continue;
    signal.throwIfAborted();
    tell({ kind: 'chunk', type, text, last: false });
    text = '';
    await new Promise<void>((resolve) => (resume = resolve));
    signal.throwIfAborted();
  }
  tell({ kind: 'chunk', type, text, last: true });
}

/** After a fault inside WebAssembly, Oxigraph cannot be trusted. */
function fail(error: unknown): void {
  const refuse = ({ status, message }: SparqlError, spent = false): void =>
    tell({ kind: 'failed', status, message, spent });
  const { message, stack, code } = error as NodeJS.ErrnoException;
  if (error instanceof SparqlError) refuse(error);
  else if (error instanceof GeosummlyError) refuse(new SparqlError(error.code === 'CONFLICT' ? 409 : 400, message));
  else if (error === cancel.signal.reason) refuse(new SparqlError(400, 'The query was cancelled.'));
  else if (/call stack|out of bounds/.test(message))
    refuse(new SparqlError(400, 'The query is nested too deeply.'), true);
  else if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError || code === 'ERR_STRING_TOO_LONG')
    refuse(outOfMemory(settings), true);
  else refuse(new SparqlError(500, stack ?? String(error)), true);
}

process.on('message', (message: ToWorker) => {
  if (message.kind === 'setup') {
    ({ settings } = message.setup);
    runner = new QueryRunner(connect(message.setup.address).orm, new Iris(message.setup.baseUrl), settings);
  } else if (message.kind === 'query') {
    const own = (cancel = new AbortController());
    void answer(message.request, own.signal)
      .catch(fail)
      .finally(() => own.abort());
  } else {
    if (message.kind === 'cancel') cancel.abort();
    resume();
  }
});
process.on('disconnect', () => process.exit());
// Comunica leaves promises behind when a SERVICE fails. The query hears of the failure through its result.
process.on('unhandledRejection', () => undefined);
process.on('uncaughtException', (error) => {
  const known = error instanceof SparqlError;
  tell({
    kind: 'failed',
    status: known ? error.status : 500,
    message: known ? error.message : String(error.stack),
    spent: true,
  });
});

// A busy process hears no `disconnect`, so a thread sees to it that a runaway query does not outlive a killed server.
const WATCHDOG = `setInterval(() => process.ppid === ${process.ppid} || process.kill(process.pid, 'SIGKILL'), 1000)`;
new Worker(WATCHDOG, { eval: true, execArgv: [] }).unref();

import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { Trials } from '../../analysis/evaluation/trials.js';
import { createGrid } from '../../analysis/grid.js';
import { GeosummlyError } from '../../errors.js';
import type { Trial, TrialReply, TrialSetup } from './run-trials.js';

const { grid, boundary, points, method, seed } = workerData as TrialSetup;
const parent = parentPort as MessagePort;
const trials = new Trials(await createGrid(grid, boundary, points), points, method, seed);

function answer(batch: Trial[]): TrialReply {
  try {
    return { outcomes: batch.map(({ kind, run }) => trials[kind](run)) };
  } catch (error) {
    if (error instanceof GeosummlyError) return { code: error.code, message: error.message };
    throw error;
  }
}

parent.on('message', (batch: Trial[]) => parent.postMessage(answer(batch)));

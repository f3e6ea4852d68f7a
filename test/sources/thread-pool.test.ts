import { expect, onTestFinished, test, vi } from 'vitest';
import { ThreadPool } from '../../src/thread-pool.js';

const threadCount = () => process.report.getReport().workers.length;

test('a pool at rest lets its threads go, and still takes tasks', async () => {
  const before = threadCount();
  const pool = new ThreadPool('pbf', { size: 1 });
  onTestFinished(() => pool.close());
  const task = { blocks: [], query: { wanted: 'node' } };
  await pool.run(task);
  pool.rest(60_000);
  expect(await pool.run(task)).toEqual([]);
  expect(threadCount()).toBe(before + 1);

  pool.rest(1);
  await vi.waitUntil(() => threadCount() === before, 30_000);
  expect(await pool.run(task)).toEqual([]);
});

import { expect } from 'vitest';
import { jobWhen, postFiles } from './jobs.js';

/** Uploads trace files, and returns the job once it has ended. */
export async function uploadTrace(url: string, files: Record<string, string>, more = '') {
  const query = `mutation ($files: [Upload!]!) { uploadTrace(files: $files ${more}) { job { id } } }`;
  const { data, errors } = await (await postFiles(url, query, files)).json();
  expect(errors).toBeUndefined();
  return jobWhen(url, data.uploadTrace.job.id, undefined, 'id traces { id person }');
}

import { expect, vi } from 'vitest';
import { graphql, WITH_TOKEN } from './site.js';

/** A GraphQL multipart request whose variable `files` holds these files. */
export function postFiles(
  url: string,
  query: string,
  files: Record<string, string | Uint8Array>,
  headers: object = WITH_TOKEN,
) {
  const entries = Object.entries(files);
  const form = new FormData();
  form.set('operations', JSON.stringify({ query, variables: { files: entries.map(() => null) } }));
  form.set('map', JSON.stringify(Object.fromEntries(entries.map((_, i) => [i, [`variables.files.${i}`]]))));
  entries.forEach(([name, content], i) => form.set(String(i), new Blob([content]), name));
  return fetch(`${url}/graphql`, { method: 'POST', body: form, headers });
}

/** Returns the job's id. */
export async function uploadVenues(url: string, region: string, files: Record<string, string | Uint8Array>, more = '') {
  const query = `mutation ($files: [Upload!]!) { uploadVenues(region: "${region}", files: $files ${more}) { job { id } } }`;
  const { data, errors } = await (await postFiles(url, query, files)).json();
  expect(errors).toBeUndefined();
  return data.uploadVenues.job.id;
}

/** Retries an assertion for as long as a slow machine may need. */
export const eventually = <T>(check: () => T) => vi.waitFor(check, { timeout: 90_000, interval: 250 });

/** The job, once it has one of these statuses. */
export function jobWhen(url: string, id: string, statuses = ['SUCCEEDED', 'FAILED', 'CANCELLED'], fields = '') {
  return eventually(async () => {
    const query = `{ job(id: "${id}") { status attempts error { code message } summary { id } ${fields} } }`;
    const { job } = await graphql(url, query, {}, WITH_TOKEN);
    expect(statuses).toContain(job.status);
    return job;
  });
}

import { Client } from '../../client/index.js';
import type { SummaryMap } from '../map/summary-map.js';
import type { View } from './view.js';

const TOKEN_KEY = 'geosummly-token';

/** The explorer is served at the root of the API. */
export const endpoint = new URL('.', location.href).href.replace(/\/$/, '');

/** The token lasts as long as the tab, and is never put in the URL. */
export const readToken = (): string => sessionStorage.getItem(TOKEN_KEY) ?? '';
export const saveToken = (token: string): void => sessionStorage.setItem(TOKEN_KEY, token.trim());
export const api = (): Client => new Client({ endpoint, token: readToken() });

const answers = new Map<string, Promise<unknown>>();

/** Asks once, until `forget`. A failure is not kept. */
export function remember<T>(key: string, ask: () => Promise<T>): Promise<T> {
  let answer = answers.get(key) as Promise<T> | undefined;
  if (!answer) {
    answer = ask();
    answers.set(key, answer);
    answer.catch(() => answers.delete(key));
  }
  return answer;
}

/** Where reads need the token, this gets the cookie that lets links to pictures, pages and the SPARQL editor open. */
export async function openSession(): Promise<void> {
  const token = readToken();
  if (token === '') return;
  const headers = { authorization: `Bearer ${token}` };
  await remember(`session ${token}`, () => fetch(`${endpoint}/session`, { method: 'POST', headers }));
}

export const forget = (): void => answers.clear();

/** What a panel may do. */
export interface Page {
  readonly view: View;
  /** Null in a browser without WebGL, where the panels still work. */
  readonly map: SummaryMap | null;
  readonly go: (change: Partial<View>) => void;
}

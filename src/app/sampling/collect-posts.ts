import { open, type FileHandle } from 'node:fs/promises';
import { boxContains, checkBox, type Box } from '../../analysis/box.js';
import { GeosummlyError, messageOf } from '../../errors.js';
import { X_TERMS } from '../../sources/credits.js';
import type { Surroundings } from '../../sources/http/surroundings.js';
import { member, parseJson, textOf } from '../../sources/json-values.js';
import { positionOfPost } from '../../sources/places/post.js';
import { XPosts } from '../../sources/providers/x-posts.js';
import { openProviderAccess, providerPolicy } from './provider-access.js';
import { checkEndpoint, demandConsent } from './provider-gateway.js';
import type { Settings } from '../settings/settings.js';

export interface CollectOptions {
  readonly box: Box;
  /** A JSON-lines file, which is added to. */
  readonly out: string;
  /** Listen for new posts, instead of searching those of the last seven days. */
  readonly stream?: boolean;
  /** Stop after this many posts were saved. */
  readonly max?: number;
  /** The times that a search lies between, in ISO 8601. */
  readonly since?: string;
  readonly until?: string;
  readonly endpoint?: string;
  readonly acceptTerms?: boolean;
}

export interface CollectDependencies {
  readonly settings: Settings;
  /** Ends the collection, which then counts as done. */
  readonly signal?: AbortSignal;
  readonly progress?: (message: string) => void;
  readonly surroundings?: Partial<Surroundings>;
  readonly silenceMs?: number;
}

/** `skipped` is by reason. */
export interface Collected {
  saved: number;
  readonly skipped: Record<string, number>;
}

/** Saves geotagged posts, each as it comes, so that a failure loses none. One that the file has is not saved again. */
export async function collectPosts(options: CollectOptions, dependencies: CollectDependencies): Promise<Collected> {
  const { settings, signal, progress, silenceMs } = dependencies;
  const { box, max = Infinity } = options;
  checkBox(box);
  checkEndpoint(options.endpoint);
  demandConsent(X_TERMS, options.acceptTerms);
  if (!settings.xToken) throw new GeosummlyError('BAD_OPTION', 'X needs a bearer token. Set GEOSUMMLY_X_TOKEN.');
  if (!(max >= 1)) throw new GeosummlyError('BAD_OPTION', 'The most posts must be 1 or more.');

  // Posts may not be cached, so the settings' cache is not even opened.
  const { http } = await openProviderAccess({ cacheUrl: undefined }, undefined, dependencies.surroundings);
  const access = {
    url: options.endpoint ?? settings.xUrl,
    token: settings.xToken,
    fieldsParameter: settings.xFieldsParameter,
    silenceMs,
  };
  const warn = (message: string): void => progress?.(`warning: ${message}`);
  const x = new XPosts(http, access, providerPolicy(settings, 'X', settings.xRate), { signal, warn });

  const collected: Collected = { saved: 0, skipped: {} };
  const file = await open(options.out, 'a+').catch((error: unknown) => {
    throw new GeosummlyError('BAD_INPUT', `Cannot write ${options.out}: ${messageOf(error)}.`);
  });
  try {
    const known = await idsIn(file, options.out);
    for await (const post of options.stream ? x.stream(box) : x.search(box, options, () => max - collected.saved)) {
      const id = textOf(member(post.data, 'id'));
      const position = positionOfPost(post.data, post.includes?.places[0]);
      let reason = member(post.data, 'geo', 'place_id') || position ? null : 'not geotagged';
      if (position && !boxContains(box, ...position)) reason = 'outside the box';
      if (known.has(id)) reason = 'already in the file';
      if (reason) {
        collected.skipped[reason] = (collected.skipped[reason] ?? 0) + 1;
        continue;
      }
      await file.appendFile(`${JSON.stringify(post)}\n`);
      known.add(id);
      if (++collected.saved % 100 === 0) progress?.(`${collected.saved} posts saved`);
      if (collected.saved >= max) break;
    }
  } catch (error) {
    if (!signal?.aborted) {
      if (!(error instanceof GeosummlyError) || collected.saved === 0) throw error;
      throw new GeosummlyError(
        error.code,
        `${error.message} The ${collected.saved} posts so far are in ${options.out}.`,
      );
    }
  } finally {
    await file.close();
  }
  return collected;
}

/** Also ends a last line that a killed run left unfinished, so that the next post has a line of its own. */
async function idsIn(file: FileHandle, name: string): Promise<Set<string>> {
  const ids = new Set<string>();
  const stats = await file.stat();
  if (!stats.isFile() || stats.size === 0) return ids;
  for await (const line of file.readLines({ start: 0, autoClose: false })) {
    const post = parseJson(line);
    if (line.trim() !== '' && !line.startsWith('{"'))
      throw new GeosummlyError('BAD_INPUT', `${name} holds something other than posts, so nothing is added to it.`);
    ids.add(textOf(member(post, 'data', 'id') ?? member(post, 'id_str') ?? member(post, 'id')));
  }
  const { buffer } = await file.read(Buffer.alloc(1), 0, 1, stats.size - 1);
  if (buffer[0] !== 0x0a) await file.appendFile('\n');
  return ids;
}

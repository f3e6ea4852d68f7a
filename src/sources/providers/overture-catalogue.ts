// Overture's STAC catalogue names its latest release. A release has a collection of places, with an item for each file.

import { boxesMeet, type Box } from '../../analysis/box.js';
import { GeosummlyError } from '../../errors.js';
import { jsonOf } from '../http/failures.js';
import type { CallOptions, HttpClient } from '../http/http-client.js';
import type { Policy } from '../http/request.js';
import { listOf, member, textOf } from '../json-values.js';

export interface OvertureFiles {
  readonly release: string;
  /** The addresses of those that meet the area. */
  readonly urls: readonly string[];
  readonly fileCount: number;
}

export async function findOvertureFiles(
  http: HttpClient,
  policy: Policy,
  catalogueUrl: string,
  box: Box,
  call: CallOptions,
): Promise<OvertureFiles> {
  const get = async (url: string): Promise<unknown> =>
    (await http.request(policy, { url, version: 'stac:1', read: jsonOf }, call)).value;
  const release = textOf(member(await get(catalogueUrl), 'latest'));
  if (!/^[\w][\w.-]*$/.test(release)) throw unexpected('names no latest release');

  const collectionUrl = new URL(`${release}/places/place/collection.json`, catalogueUrl).href;
  const links = listOf(member(await get(collectionUrl), 'links')).filter((link) => member(link, 'rel') === 'item');
  if (links.length === 0) throw unexpected(`lists no file of places for the release ${release}`);

  const urls: string[] = [];
  for (const link of links) {
    const itemUrl = webAddress(member(link, 'href'), collectionUrl);
    if (!itemUrl) throw unexpected('has a link without an address');
    const item = await get(itemUrl);
    if (mayMeet(item, box)) urls.push(dataUrlOf(item, itemUrl));
  }
  return { release, urls, fileCount: links.length };
}

/** STAC gives the least of each coordinate and then the greatest, perhaps with heights. Without a box, the file is read. */
function mayMeet(item: unknown, box: Box): boolean {
  const corners = listOf(member(item, 'bbox')).map(Number);
  const [[west, south], [east, north]] = [corners, corners.slice(corners.length / 2)];
  return Number.isNaN(west + south + east + north) || boxesMeet({ west, south, east, north }, box);
}

/** The copy at AWS, or else any other that is served over HTTP. */
function dataUrlOf(item: unknown, itemUrl: string): string {
  const assets = member(item, 'assets') ?? {};
  const copies = [member(assets, 'aws'), ...Object.values<unknown>(assets as Record<string, unknown>)];
  const url = copies
    .map((copy) => webAddress(member(copy, 'href'), itemUrl))
    .find((each) => each?.includes('.parquet'));
  if (!url) throw unexpected('has an item without a Parquet file');
  return url;
}

function webAddress(href: unknown, base: string): string | null {
  const url = typeof href === 'string' ? URL.parse(href, base) : null;
  return url && /^https?:$/.test(url.protocol) ? url.href : null;
}

function unexpected(cause: string): GeosummlyError {
  return new GeosummlyError(
    'UNAVAILABLE',
    `Overture's catalogue ${cause}. Check GEOSUMMLY_OVERTURE_URL or --endpoint.`,
  );
}

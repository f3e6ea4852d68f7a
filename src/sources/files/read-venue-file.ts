import type { VenueCollector } from '../venue-collector.js';
import { csv } from './csv.js';
import { badFile, openInput, type FileRef } from './input-file.js';
import { overpassJson } from './overpass-json.js';
import type { VenueFormat } from './venue-format.js';

/** The first that recognises a file reads it. */
const FORMATS: readonly VenueFormat[] = [overpassJson, csv];

export async function readVenueFile(ref: FileRef, collector: VenueCollector): Promise<void> {
  const file = await openInput(ref);
  const format = FORMATS.find((candidate) => candidate.recognises(file));
  if (!format) throw badFile(file.name, null, 'not a format that geosummly reads');
  collector.begin(file.name);
  await format.read(file, collector);
}

import type { Source } from '../types/venues.js';
import { osmCategory } from './taxonomy/osm.js';
import type { VenueCollector } from './venue-collector.js';

export const OPENSTREETMAP: Source = {
  name: 'OpenStreetMap',
  url: 'https://www.openstreetmap.org/copyright',
  licence: 'ODbL-1.0',
  attribution: '© OpenStreetMap contributors',
};

export interface OsmElement {
  readonly type: string;
  readonly id: number;
  readonly lat?: number;
  readonly lon?: number;
  readonly center?: { readonly lat: number; readonly lon: number };
  readonly tags?: Readonly<Record<string, string | undefined>>;
}

export function addOsmElement(collector: VenueCollector, element: OsmElement, line: number): void {
  const { type, id, tags = {} } = element;
  const category = osmCategory(tags);
  if (!category) return collector.skip(line, 'not a venue');
  const { lon = NaN, lat = NaN } = element.center ?? element;
  const links = [`https://www.openstreetmap.org/${type}/${id}`];
  if (/^Q\d+$/.test(tags.wikidata ?? '')) links.push(`http://www.wikidata.org/entity/${tags.wikidata}`);
  collector.add({ id: `${type}/${id}`, name: tags.name, longitude: lon, latitude: lat, category, links }, line);
}

// The overview map: a dot for each region, whose area grows with its venues.

import type { Map as MapLibre, MapMouseEvent } from 'maplibre-gl';
import { PAPER, TEXT } from '../../../cartography/ground.js';
import { boundsAround } from '../../map/bounds.js';
import type { SummaryMap } from '../../map/summary-map.js';
import type { Town } from './region-list.js';

const [SOURCE, DOTS, NAMES] = ['regions', 'region-dots', 'region-names'];
/** In pixels. */
const RADIUS = { least: 2.5, most: 13 };
const REACH = 6;

export function drawOverview({ map, font }: SummaryMap, towns: readonly Town[]): void {
  if (map.getSource(SOURCE)) return;
  const most = towns.at(0)?.venueCount ?? 1;
  // Dots of one size, which are all "the largest", would be a blot where they are many.
  const largest = Math.max(2 * RADIUS.least, RADIUS.most * Math.min(1, Math.sqrt(most / (10 * medianOf(towns)))));
  const features = towns.flatMap(({ slug, name, venueCount, centre }, order) => {
    const radius = Math.max(RADIUS.least, largest * Math.sqrt(venueCount / most));
    const properties = { slug, name, order, radius };
    return centre
      ? { type: 'Feature' as const, geometry: { type: 'Point' as const, coordinates: centre }, properties }
      : [];
  });
  map.addSource(SOURCE, { type: 'geojson', data: { type: 'FeatureCollection', features } });
  map.addLayer({
    id: DOTS,
    source: SOURCE,
    type: 'circle',
    paint: {
      'circle-radius': ['get', 'radius'],
      'circle-color': '#0b5f9a',
      'circle-opacity': 0.55,
      'circle-stroke-color': PAPER,
      'circle-stroke-width': 0.6,
    },
  });
  map.addLayer({
    id: NAMES,
    source: SOURCE,
    type: 'symbol',
    layout: {
      'text-field': ['get', 'name'],
      'text-font': font,
      'text-size': 13,
      'text-anchor': 'top',
      'text-radial-offset': ['/', ['get', 'radius'], 13],
      'text-padding': 14,
      'symbol-sort-key': ['get', 'order'],
    },
    paint: { 'text-color': TEXT, 'text-halo-color': PAPER, 'text-halo-width': 1.5 },
  });
  map.on('mousemove', showPointer);
}

const medianOf = (towns: readonly Town[]): number => towns.at(towns.length >> 1)?.venueCount || 1;

export function frameOverview(map: MapLibre, towns: readonly Town[]): void {
  const centres = towns.map(({ centre }) => centre).filter((centre) => centre !== null);
  if (centres.length > 0) map.fitBounds(boundsAround(centres), { padding: 40, maxZoom: 12, animate: false });
}

export function clearOverview(map: MapLibre): void {
  if (!map.getSource(SOURCE)) return;
  map.removeLayer(NAMES).removeLayer(DOTS).removeSource(SOURCE).off('mousemove', showPointer);
  map.getCanvas().style.cursor = '';
}

/** The slug of the region whose dot or name is at a position, or else next to it. */
export function regionAt(map: MapLibre, [longitude, latitude]: [number, number]): string | undefined {
  const turns = Math.round((map.getCenter().lng - longitude) / 360);
  const { x, y } = map.project([longitude + 360 * turns, latitude]);
  const within = (reach: number, layer: string): ReturnType<MapLibre['queryRenderedFeatures']> =>
    map.queryRenderedFeatures(
      [
        [x - reach, y - reach],
        [x + reach, y + reach],
      ],
      { layers: [layer] },
    );
  if (!map.getLayer(DOTS)) return undefined;
  return [...within(0, DOTS), ...within(0, NAMES), ...within(REACH, DOTS)].at(0)?.properties.slug as string | undefined;
}

function showPointer({ target: map, lngLat }: MapMouseEvent): void {
  map.getCanvas().style.cursor = regionAt(map, lngLat.toArray()) ? 'pointer' : '';
}

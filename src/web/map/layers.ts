import type { ExpressionSpecification, LayerSpecification, StyleSpecification } from 'maplibre-gl';

export const PAPER = '#f6f4ef';

/** The map without a base map. Labels need no font server: without `glyphs`, MapLibre draws them from local fonts. */
export const BLANK_STYLE: StyleSpecification = {
  version: 8,
  sources: {},
  layers: [{ id: 'paper', type: 'background', paint: { 'background-color': PAPER } }],
};

const byZoom = (...stops: number[]): ExpressionSpecification => [
  'interpolate',
  ['exponential', 1.4],
  ['zoom'],
  ...stops,
];

/** Stands in for a base map: cells shade the built-up area, and venues trace its streets. */
export function cityLayers(venueCount: number): LayerSpecification[] {
  // Many dots must be fainter than few, or they bury the districts.
  const dots = venueCount > 20_000 ? 0.2 : 0.45;
  return [
    {
      id: 'built-up',
      type: 'fill',
      source: 'city',
      'source-layer': 'cells',
      paint: {
        'fill-color': '#8a8070',
        'fill-antialias': false,
        'fill-opacity': ['interpolate', ['linear'], ['get', 'venueCount'], 0, 0.07, 5, 0.11, 40, 0.2],
      },
    },
    {
      id: 'venues',
      type: 'circle',
      source: 'city',
      'source-layer': 'venues',
      paint: {
        'circle-color': '#4d463c',
        'circle-radius': byZoom(9, 0.9, 12, 1.25, 14, 2, 17, 4.5),
        'circle-opacity': byZoom(9, dots, 13, dots + 0.1, 16, 0.6),
      },
    },
  ];
}

/** A category's venues per km² in each cell. A cell with `max` of them is fully coloured. */
export function densityLayer(slug: string, colour: string, max: number): LayerSpecification {
  return {
    id: 'density',
    type: 'fill',
    source: 'city',
    'source-layer': 'cells',
    filter: ['has', `density:${slug}`],
    paint: {
      'fill-color': colour,
      'fill-antialias': false,
      'fill-opacity': ['*', 0.9, ['min', 1, ['/', ['get', `density:${slug}`], max]]],
    },
  };
}

export const DISTRICT_LAYERS = ['district-fill', 'district-line', 'district-label'];

export function districtLayers(font: string[]): LayerSpecification[] {
  const selected: ExpressionSpecification = ['get', 'selected'];
  const hovered: ExpressionSpecification = ['boolean', ['feature-state', 'hover'], false];
  return [
    {
      id: 'district-fill',
      type: 'fill',
      source: 'districts',
      layout: { 'fill-sort-key': ['get', 'rank'] },
      paint: {
        'fill-color': ['get', 'colour'],
        'fill-opacity': ['*', ['get', 'fill'], ['case', selected, 0.42, hovered, 0.48, 0.3]],
      },
    },
    {
      id: 'district-line',
      type: 'line',
      source: 'districts',
      layout: { 'line-join': 'round' },
      paint: {
        'line-color': ['case', selected, '#1b1d22', ['get', 'colour']],
        'line-width': ['case', selected, 3, hovered, 2.4, 1.4],
      },
    },
    {
      id: 'district-label',
      type: 'symbol',
      source: 'labels',
      layout: {
        'text-field': ['get', 'label'],
        'text-font': font,
        'text-size': ['interpolate', ['linear'], ['get', 'rank'], 0, 14.5, 12, 12.5, 60, 11],
        'text-max-width': 7,
        'text-padding': 3,
        'text-variable-anchor': ['center', 'top', 'bottom'],
        'text-radial-offset': 0.3,
        'symbol-sort-key': ['get', 'rank'],
      },
      paint: { 'text-color': ['get', 'ink'], 'text-halo-color': 'rgba(255,255,255,0.92)', 'text-halo-width': 1.6 },
    },
  ];
}

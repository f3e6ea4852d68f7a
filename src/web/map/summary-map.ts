import type { Feature, FeatureCollection, Geometry } from 'geojson';
import {
  LngLat,
  LngLatBounds,
  Map as MapLibre,
  NavigationControl,
  ScaleControl,
  setWorkerUrl,
  type GeoJSONSource,
  type StyleSpecification,
} from 'maplibre-gl';
import workerCode from 'text:maplibre-gl/dist/maplibre-gl-worker.mjs';
import { fill, h } from '../dom.js';
import { boundsAround } from './bounds.js';
import { BLANK_STYLE, cityLayers, densityLayer, DISTRICT_LAYERS, districtLayers } from './layers.js';
import { shortLabel } from './labels.js';
import { ink } from './palette.js';
import type { District, MapSummary } from './summary-data.js';

// A blob, because a page cannot start a worker from another origin. The ending tells MapLibre that it is no module.
setWorkerUrl(`${URL.createObjectURL(new Blob([workerCode], { type: 'text/javascript' }))}#worker.cjs`);

/** How many districts show when a whole region is in view, and by how much that grows with each step of zoom. */
const DISTRICTS_AT_A_GLANCE = 50;
const GROWTH_PER_ZOOM = 3;
const BASEMAP_TIMEOUT_MS = 4000;

export interface MapOptions {
  readonly container: HTMLElement;
  readonly endpoint: string;
  readonly token?: string;
  readonly basemapUrl: string | null;
  /** Zoom only with Ctrl or two fingers, so that the page around the map can scroll. */
  readonly cooperative?: boolean;
  readonly onSelect: (district: District | null) => void;
}

export interface MapView {
  readonly summary: MapSummary;
  /** Those to draw, most prominent first. */
  readonly districts: readonly District[];
  readonly footprints?: boolean;
  readonly selected?: string | null;
  readonly density?: { readonly slug: string; readonly max: number } | null;
}

const collection = (features: Feature[]): FeatureCollection => ({ type: 'FeatureCollection', features });

/** A summary's districts on a map. The explorer and the embeddable element both draw with it. */
export class SummaryMap {
  private view: MapView | null = null;
  private fitZoom = 0;
  private shown = -1;
  private readonly credits = h('div', { className: 'maplibregl-ctrl maplibregl-ctrl-attrib' });

  /** Resolves when the map can be drawn on. A base map that cannot be fetched is done without. */
  static async create(options: MapOptions): Promise<SummaryMap> {
    const { container, endpoint, token, basemapUrl, cooperative } = options;
    const basemap = basemapUrl ? await fetchStyle(basemapUrl) : null;
    const map = new MapLibre({
      container,
      style: basemap ?? BLANK_STYLE,
      attributionControl: basemap ? { compact: true } : false,
      cooperativeGestures: cooperative,
      dragRotate: false,
      maxPitch: 0,
      transformRequest: (url) =>
        token && url.startsWith(`${endpoint}/tiles/`)
          ? { url, headers: { authorization: `Bearer ${token}` } }
          : { url },
    });
    map.touchZoomRotate.disableRotation();
    await map.once('style.load');
    return new SummaryMap(map, options, basemap);
  }

  private constructor(
    readonly map: MapLibre,
    private readonly options: MapOptions,
    private readonly basemap: StyleSpecification | null,
  ) {
    map.addControl(new NavigationControl({ showCompass: false })).addControl(new ScaleControl());
    map.addControl({ onAdd: () => this.credits, onRemove: () => undefined }, 'bottom-right');
    for (const id of ['districts', 'labels'])
      map.addSource(id, { type: 'geojson', data: collection([]), tolerance: 0.1 });
    for (const layer of districtLayers(fontOf(basemap))) map.addLayer(layer);

    let hovered: number | undefined;
    map.on('mousemove', ({ point }) => {
      const rank = this.rankAt([point.x, point.y]);
      if (rank === hovered) return;
      map.removeFeatureState({ source: 'districts' });
      if (rank !== undefined) map.setFeatureState({ source: 'districts', id: rank }, { hover: true });
      map.getCanvas().style.cursor = rank === undefined ? '' : 'pointer';
      hovered = rank;
    });
    map.on('click', ({ point }) =>
      options.onSelect(this.view?.districts[this.rankAt([point.x, point.y]) ?? -1] ?? null),
    );
    map.on('zoom', () => this.reveal());
    // For tests and for pages that wait to take a picture.
    map.on('idle', () => (options.container.dataset.state = 'idle'));
    map.on('render', () => (options.container.dataset.state = 'drawing'));
  }

  /** Null clears the map. */
  show(view: MapView | null): void {
    const { map } = this;
    const previous = this.view;
    this.view = view;
    this.options.container.dataset.state = 'drawing';
    if (view?.summary.id !== previous?.summary.id) this.showCity(view?.summary);
    if (map.getLayer('density')) map.removeLayer('density');
    if (view?.density)
      map.addLayer(
        densityLayer(view.density.slug, view.summary.colourOf(view.density.slug), view.density.max),
        'district-fill',
      );

    const features = (geometryOf: (district: District) => Geometry): FeatureCollection =>
      collection(
        (view?.districts ?? []).map((district, rank) => {
          const colour = view?.summary.colourOf(district.categories[0].slug) ?? '';
          const properties = {
            rank,
            colour,
            ink: ink(colour),
            label: shortLabel(district),
            selected: district.id === view?.selected,
            fill: view?.density ? 0 : view?.selected && district.id !== view.selected ? 0.4 : 1,
          };
          return { type: 'Feature', id: rank, geometry: geometryOf(district), properties };
        }),
      );
    void map
      .getSource<GeoJSONSource>('districts')
      ?.setData(features(({ hull, footprint }) => (view?.footprints && footprint) || hull));
    void map
      .getSource<GeoJSONSource>('labels')
      ?.setData(features(({ centroid }) => ({ type: 'Point', coordinates: [centroid.longitude, centroid.latitude] })));
    this.shown = -1;
    this.reveal();
  }

  /** Moves to these districts, or to where most of the summary's are. */
  frame(districts?: readonly District[]): void {
    if (!this.view) return;
    const bounds = districts?.length ? boundsOf(districts) : overview(this.view.summary);
    this.map.fitBounds(bounds, {
      padding: districts ? 80 : 24,
      maxZoom: 15,
      animate: districts !== undefined,
      duration: 600,
    });
  }

  private showCity(summary: MapSummary | undefined): void {
    const { map, basemap } = this;
    for (const id of ['built-up', 'venues', 'density']) if (map.getLayer(id)) map.removeLayer(id);
    if (map.getSource('city')) map.removeSource('city');
    // Sources are the user's text, so they do not go through MapLibre's attribution, which is HTML.
    fill(
      this.credits,
      summary?.sources.map(({ name, url, licence, attribution }, i) => {
        const text = `${attribution ?? name}${licence ? ` (${licence})` : ''}`;
        return [
          i > 0 && ', ',
          url && /^https?:/.test(url) ? h('a', { href: url, target: '_blank', rel: 'noopener' }, text) : text,
        ];
      }),
    );
    this.credits.hidden = !summary?.sources.length;
    if (!summary) return;

    const { west, south, east, north } = summary.bbox;
    const tiles = [
      `${this.options.endpoint}/tiles/${summary.id}/{z}/{x}/{y}.mvt?layers=${basemap ? 'cells' : 'cells,venues'}`,
    ];
    map.addSource('city', {
      type: 'vector',
      tiles,
      maxzoom: 14,
      bounds: west < east ? [west, south, east, north] : [-180, south, 180, north],
    });
    if (!basemap) for (const layer of cityLayers(summary.venueCount)) map.addLayer(layer, 'district-fill');
    this.fitZoom = map.cameraForBounds(overview(summary))?.zoom ?? 0;
  }

  private reveal(): void {
    const steps = Math.max(0, Math.floor(2 * (this.map.getZoom() - this.fitZoom)) / 2);
    // A phone shows fewer than a wall does.
    const room = Math.min(
      1,
      Math.max(0.4, (this.options.container.clientWidth * this.options.container.clientHeight) / 700_000),
    );
    const count = Math.round(room * DISTRICTS_AT_A_GLANCE * GROWTH_PER_ZOOM ** steps);
    if (count === this.shown) return;
    this.shown = count;
    for (const id of DISTRICT_LAYERS)
      this.map.setFilter(id, ['any', ['<', ['get', 'rank'], count], ['get', 'selected']]);
  }

  /** The district whose label is here, or else the topmost. */
  private rankAt(point: [number, number]): number | undefined {
    return this.map.queryRenderedFeatures(point, { layers: ['district-label', 'district-fill'] }).at(0)?.properties
      .rank as number | undefined;
  }
}

function boundsOf(districts: readonly District[]): LngLatBounds {
  return boundsAround(districts.flatMap(({ hull }) => (hull.type === 'Polygon' ? hull.coordinates[0] : [])));
}

/** The two thirds that lie nearest to where most of their venues are. */
function central(districts: readonly District[]): District[] {
  const metres = (a: District, b: District): number =>
    new LngLat(a.centroid.longitude, a.centroid.latitude).distanceTo(
      new LngLat(b.centroid.longitude, b.centroid.latitude),
    );
  const remoteness = new Map(
    districts.map((a) => [a, districts.reduce((sum, b) => sum + b.venueCount * metres(a, b), 0)]),
  );
  return [...remoteness]
    .sort((a, b) => a[1] - b[1])
    .slice(0, Math.ceil((2 * districts.length) / 3))
    .map(([district]) => district);
}

/** A region's box often has wide empty margins, so the view opens on its prominent districts. */
function overview({ bbox: { west, south, east, north }, districts }: MapSummary): LngLatBounds {
  return districts.length >= 15
    ? boundsOf(central(districts.slice(0, DISTRICTS_AT_A_GLANCE)))
    : new LngLatBounds([west, south, east < west ? east + 360 : east, north]);
}

async function fetchStyle(url: string): Promise<StyleSpecification | null> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(BASEMAP_TIMEOUT_MS) });
    const style = (await response.json()) as StyleSpecification;
    return Array.isArray(style.layers) ? style : null;
  } catch {
    return null;
  }
}

/** A font that the base map's server is known to have. */
function fontOf(basemap: StyleSpecification | null): string[] {
  const fonts = (basemap?.layers ?? []).map((layer) =>
    layer.type === 'symbol' ? layer.layout?.['text-font'] : undefined,
  );
  const plain = fonts.filter(
    (font): font is string[] => Array.isArray(font) && font.every((name) => typeof name === 'string'),
  );
  return (
    plain.find(([name]) => /bold/i.test(name)) ??
    plain.at(0) ?? ['Inter SemiBold', 'Segoe UI SemiBold', 'Helvetica Neue Bold', 'Liberation Sans Bold', 'Arial Bold']
  );
}

// <geosummly-map endpoint region categories>, for other people's pages. Loading this file defines it.

import mapStyles from 'text:maplibre-gl/dist/maplibre-gl.css';
import { Client } from '../client/index.js';
import { fill, h } from './dom.js';
import type { GeosummlyMapElement, SelectedDistrict } from './element-types.js';
import { inCategories, loadSummary, SUMMARY_FIELDS, type District, type MapSummary } from './map/summary-data.js';
import { SummaryMap } from './map/summary-map.js';

const STYLES = `
  :host { display: block; position: relative; height: 420px; font: 14px/1.4 system-ui, sans-serif; background: #f6f4ef; color: #1b1d22 }
  :host([hidden]) { display: none }
  .map.map { position: absolute; inset: 0 }
  .status:not(:empty) { position: absolute; inset: 12px 56px auto 12px; width: fit-content; padding: 6px 10px; border-radius: 6px; background: #fff; box-shadow: 0 1px 4px #0004 }
  .list { position: absolute; top: 12px; left: 12px; max-width: 70%; font: inherit; opacity: 0; pointer-events: none }
  .list:focus { opacity: 1 }`;

/** Where this script came from, which is the server unless the page says otherwise. */
const scriptSource = document.currentScript instanceof HTMLScriptElement ? document.currentScript.src : '';
const scriptEndpoint = /^(.*)\/embed\.js(\?.*)?$/.exec(scriptSource)?.[1] ?? '';

class MapElement extends HTMLElement implements GeosummlyMapElement {
  static readonly observedAttributes = ['endpoint', 'region', 'categories', 'basemap'];

  private readonly container = h('div', { className: 'map' });
  private readonly status = h('div', { className: 'status', role: 'status' });
  /** How a keyboard reaches the districts. */
  private readonly list = h('select', { className: 'list', ariaLabel: 'District' });
  private loaded: { readonly map: SummaryMap; readonly summary: MapSummary } | null = null;
  private loads = 0;
  selected: SelectedDistrict | null = null;

  constructor() {
    super();
    const root = this.attachShadow({ mode: 'open' });
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(mapStyles + STYLES);
    root.adoptedStyleSheets = [sheet];
    root.append(this.container, this.list, this.status);
    this.list.onchange = () =>
      this.select(this.loaded?.summary.districts.find(({ id }) => id === this.list.value) ?? null);
  }

  connectedCallback(): void {
    void this.load();
  }

  disconnectedCallback(): void {
    this.loads++;
    this.loaded?.map.map.remove();
    this.loaded = null;
  }

  attributeChangedCallback(name: string, before: string | null, now: string | null): void {
    if (!this.isConnected || before === now) return;
    if (name === 'categories') this.draw();
    else void this.load();
  }

  private async load(): Promise<void> {
    this.disconnectedCallback();
    const turn = this.loads;
    // Attributes that are set together cause one load.
    await Promise.resolve();
    if (turn !== this.loads) return;
    this.selected = null;
    fill(this.status, 'Loading…');
    try {
      const endpoint = new URL(this.getAttribute('endpoint') ?? (scriptEndpoint || '/'), location.href).href.replace(
        /(\/graphql)?\/*$/,
        '',
      );
      const slug = this.getAttribute('region') ?? '';
      const client = new Client({ endpoint });
      const { server, region } = await client.query(
        { server: { basemapUrl: true }, region: { $: 'slug: $slug', summary: SUMMARY_FIELDS } },
        { slug: ['String!', slug] },
      );
      if (!region?.summary) throw new Error(`There is no summary of a region "${slug}".`);
      const summary = await loadSummary(client, region.summary);
      if (turn !== this.loads) return;
      const basemapUrl = this.getAttribute('basemap') ?? server.basemapUrl;
      const map = await SummaryMap.create({
        container: this.container,
        endpoint,
        basemapUrl,
        cooperative: true,
        onSelect: (district) => this.select(district),
      });
      if (turn !== this.loads) return map.map.remove();
      this.loaded = { map, summary };
      fill(this.status);
      this.draw();
      map.frame();
      this.dispatchEvent(new CustomEvent('geosummly-load', { bubbles: true }));
    } catch (error) {
      if (turn !== this.loads) return;
      fill(this.status, `The map cannot be shown. ${error instanceof Error ? error.message : ''}`);
      this.dispatchEvent(new CustomEvent('geosummly-error', { bubbles: true, detail: error }));
    }
  }

  private draw(): void {
    if (!this.loaded) return;
    const { map, summary } = this.loaded;
    const districts = inCategories(
      summary.districts,
      this.getAttribute('categories')
        ?.split(/[\s,]+/)
        .filter(Boolean) ?? [],
    );
    map.show({ summary, districts, selected: this.selected?.id });
    fill(
      this.list,
      h('option', { value: '' }, 'Choose a district'),
      districts.map(({ id, label, venueCount }) => h('option', { value: id }, `${label}, ${venueCount} venues`)),
    );
    this.list.value = this.selected?.id ?? '';
  }

  private select(district: District | null): void {
    if (district?.id === this.selected?.id) return;
    this.selected = district;
    this.draw();
    this.dispatchEvent(new CustomEvent('geosummly-select', { bubbles: true, composed: true, detail: district }));
  }
}

if (!customElements.get('geosummly-map')) customElements.define('geosummly-map', MapElement);

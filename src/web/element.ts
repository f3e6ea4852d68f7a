// <geosummly-map endpoint region categories>, for other people's pages. Loading this file defines it.

import mapStyles from 'text:./map/map.css';
import { Client } from '../client/index.js';
import { fill, h } from './dom.js';
import type { GeosummlyMapElement, SelectedDistrict } from './element-types.js';
import { inCategories, loadSummary, SUMMARY_FIELDS, type MapSummary } from './map/summary-data.js';
import { SummaryMap } from './map/summary-map.js';

const STYLES = `
  :host { display: block; position: relative; height: 420px; font: 14px/1.4 system-ui, sans-serif; background: #f6f4ef; color: #1b1d22 }
  :host([hidden]) { display: none }
  .map.map { position: absolute; inset: 0 }
  .status:not(:empty) { position: absolute; inset: 12px 56px auto 12px; width: fit-content; padding: 6px 10px; border-radius: 6px; background: #fff; box-shadow: 0 1px 4px #0004 }
  .list { position: absolute; top: 52px; left: 10px; z-index: 3; max-width: 70%; font: inherit; opacity: 0; pointer-events: none }
  .list:focus { opacity: 1 }`;

/** Where this script came from, which is the server unless the page says otherwise. */
const scriptSource = document.currentScript instanceof HTMLScriptElement ? document.currentScript.src : '';
const scriptEndpoint = /^(.*)\/embed\.js(\?.*)?$/.exec(scriptSource)?.[1] ?? '';

/** What a page is told of the district that was chosen. */
const SELECTED_FIELDS = {
  id: true,
  name: true,
  description: true,
  label: true,
  outline: true,
  hull: true,
  venueCount: true,
  lift: true,
  centroid: { longitude: true, latitude: true },
  categories: { slug: true, name: true },
} as const;

class MapElement extends HTMLElement implements GeosummlyMapElement {
  static readonly observedAttributes = ['endpoint', 'region', 'categories', 'basemap'];

  private readonly container = h('div', { className: 'map' });
  private readonly status = h('div', { className: 'status', role: 'status' });
  /** How a keyboard reaches the districts. */
  private readonly list = h('select', { className: 'list', ariaLabel: 'District' });
  private loaded: { readonly map: SummaryMap; readonly summary: MapSummary; readonly client: Client } | null = null;
  private loads = 0;
  private selectedId: string | null = null;
  selected: SelectedDistrict | null = null;

  constructor() {
    super();
    const root = this.attachShadow({ mode: 'open' });
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(mapStyles + STYLES);
    root.adoptedStyleSheets = [sheet];
    root.append(this.container, this.list, this.status);
    this.list.onchange = () => void this.select(this.list.value || null);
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
    if (name === 'categories') this.draw().catch((error: unknown) => this.fail(error));
    else void this.load();
  }

  private async load(): Promise<void> {
    this.disconnectedCallback();
    const turn = this.loads;
    // Attributes that are set together cause one load.
    await Promise.resolve();
    if (turn !== this.loads) return;
    this.selected = null;
    this.selectedId = null;
    fill(this.status, 'Loading…');
    try {
      const endpoint = new URL(this.getAttribute('endpoint') ?? (scriptEndpoint || '/'), location.href).href.replace(
        /(\/graphql)?\/*$/,
        '',
      );
      const slug = this.getAttribute('region') ?? '';
      const client = new Client({ endpoint });
      const { server, region } = await client.query(
        { server: { basemapUrl: true, streetMapUrl: true }, region: { $: 'slug: $slug', summary: SUMMARY_FIELDS } },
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
        streetMapUrl: server.streetMapUrl,
        cooperative: true,
        onSelect: (district) => void this.select(district?.id ?? null),
      });
      if (turn !== this.loads) return map.map.remove();
      this.loaded = { map, summary, client };
      fill(this.status);
      await this.draw();
      if (turn !== this.loads) return;
      map.frame();
      this.dispatchEvent(new CustomEvent('geosummly-load', { bubbles: true }));
    } catch (error) {
      if (turn === this.loads) this.fail(error);
    }
  }

  private fail(error: unknown): void {
    fill(this.status, `The map cannot be shown. ${error instanceof Error ? error.message : ''}`);
    this.dispatchEvent(new CustomEvent('geosummly-error', { bubbles: true, detail: error }));
  }

  private async draw(): Promise<void> {
    const { loaded } = this;
    if (!loaded) return;
    const { map, summary } = loaded;
    const slugs = (): string[] => this.getAttribute('categories')?.match(/[^\s,]+/g) ?? [];
    const lacksSelected = summary.districts.some(({ id, outline }) => id === this.selectedId && !outline);
    if (slugs().length > 0 || lacksSelected) await summary.loadAll('outline');
    if (this.loaded !== loaded) return;

    const districts = inCategories(summary.districts, slugs());
    const options = districts.map(({ id, name }) => h('option', { value: id }, name));
    fill(this.list, h('option', { value: '' }, 'Choose a district'), options);
    this.list.value = this.selectedId ?? '';
    map.show({ summary, districts, selected: this.selectedId });
  }

  private async select(id: string | null): Promise<void> {
    if (id === this.selectedId || !this.loaded) return;
    this.selectedId = id;
    try {
      const fields = { cluster: { $: 'id: $id', ...SELECTED_FIELDS } } as const;
      const [answer] = await Promise.all([
        id === null ? null : this.loaded.client.query(fields, { id: ['ID!', id] }),
        this.draw(),
      ]);
      if (id !== this.selectedId) return;
      this.selected = answer?.cluster ?? null;
      this.dispatchEvent(new CustomEvent('geosummly-select', { bubbles: true, composed: true, detail: this.selected }));
    } catch (error) {
      this.fail(error);
    }
  }
}

if (!customElements.get('geosummly-map')) customElements.define('geosummly-map', MapElement);

import { METHOD_NAMES } from '../../client/schema.js';
import { counted } from '../../text.js';
import { h, type Child } from '../dom.js';
import { drawBox, showBox } from './draw-box.js';
import { FilePreview } from './file-preview.js';
import { reportLines } from './import-report.js';
import { jobForm, tokenField, type FinishedJob } from './job-form.js';
import { api, forget, type Page } from './session.js';
import { EMPTY_VIEW } from './view.js';
import { choice, field, whole } from './widgets.js';

/** The report of the import that has just ended, which is shown above its region's map. */
let lastReport: { readonly region: string; readonly element: HTMLElement } | null = null;

export function reportFor(region: string): HTMLElement | null {
  return lastReport?.region === region ? lastReport.element : null;
}

// The inputs outlive the panel, so that nothing typed is lost when it is drawn again.
const files = h('input', { type: 'file', multiple: true, onchange: () => takeFiles() });
const preview = new FilePreview();
const name = h('input', { required: true, placeholder: 'My town' });
const box = h('input', { placeholder: '-56.22, -34.92, -56.16, -34.88' });
const terms = h('input', { type: 'checkbox' });
const method = choice(
  'new-method',
  METHOD_NAMES.map((name) => [name.toUpperCase(), name]),
  '',
  () => undefined,
);
const source = choice(
  'source',
  [
    ['', 'Files'],
    ['OVERPASS', 'OpenStreetMap, through Overpass'],
    ['FOURSQUARE', 'Foursquare Places'],
  ],
  '',
  () => arrange(),
);
const drop = h(
  'label',
  { className: 'drop' },
  'Drop files of venues here: CSV, Excel, JSON, GeoJSON, shapefile, GeoPackage, KML, OpenStreetMap or Parquet.',
  files,
);
const consent = h('label', { className: 'field' }, terms, ' My agreement with Foursquare allows storing its venues');
let form: HTMLElement | undefined;

function arrange(): void {
  drop.hidden = source.value !== '';
  preview.element.hidden = drop.hidden;
  files.required = !drop.hidden;
  box.required = Boolean(drop.hidden);
  consent.hidden = source.value !== 'FOURSQUARE';
  terms.required = !consent.hidden;
}

function takeFiles(): void {
  preview.show([...(files.files ?? [])]);
  name.value ||= files.files?.[0]?.name.replace(/\..*$/, '') ?? '';
}

/** Takes files that were dropped anywhere on the page. */
export function acceptFiles(dropped: FileList): void {
  files.files = dropped;
  source.value = '';
  takeFiles();
  arrange();
}

async function start(): Promise<string> {
  const edges = box.value
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(Number);
  if (edges.length > 0 && (edges.length !== 4 || edges.some(Number.isNaN)))
    throw new Error('The box needs four numbers: west, south, east, north.');
  const [west, south, east, north] = edges;
  const bbox = edges.length > 0 ? { west, south, east, north } : null;
  const common = { region: ['String!', name.value], options: ['SummaryOptions', { method: method.value }] } as const;
  if (source.value === '') {
    preview.stop();
    const fields = {
      uploadVenues: {
        $: 'region: $region, options: $options, bbox: $bbox, files: $files, reading: $reading',
        job: { id: true },
      },
    } as const;
    return (
      await api().mutate(fields, {
        ...common,
        bbox: ['BoxInput', bbox],
        reading: ['ReadingOptions', preview.reading],
        files: ['[Upload!]!', [...(files.files ?? [])]],
      })
    ).uploadVenues.job.id;
  }
  const fields = {
    sampleVenues: {
      $: 'region: $region, options: $options, bbox: $bbox, provider: $provider, acceptTerms: $terms',
      job: { id: true },
    },
  } as const;
  return (
    await api().mutate(fields, {
      ...common,
      bbox: ['BoxInput!', bbox],
      provider: ['Provider!', source.value],
      terms: ['Boolean', terms.checked],
    })
  ).sampleVenues.job.id;
}

function reportOf({ report }: FinishedJob): HTMLElement {
  const element = h(
    'div',
    { className: 'state', role: 'status', ariaLabel: 'Import report', style: { 'margin-bottom': '12px' } },
    h(
      'p',
      { className: 'spread' },
      h('b', {}, `${counted(report?.read ?? 0, 'row')} read, ${whole(report?.used ?? 0)} used`),
      h('button', { className: 'link', onclick: () => (element.hidden = true) }, 'Close'),
    ),
    report?.understood.map((line) => h('p', { className: 'soft' }, `Read ${line}`)),
    report && reportLines(report),
  );
  return element;
}

export function addPanel({ map, go }: Page): Child {
  const draw = async (): Promise<void> => {
    if (!map) return;
    const wrap = (longitude: number): number => longitude - 360 * Math.round(longitude / 360);
    box.value = (await drawBox(map.map)).map((edge, i) => (i % 2 === 0 ? wrap(edge) : edge).toFixed(4)).join(', ');
  };
  const done = (job: FinishedJob): void => {
    const region = job.region?.slug ?? '';
    lastReport = { region, element: reportOf(job) };
    name.value = box.value = files.value = '';
    preview.show([]);
    if (map) showBox(map.map, null);
    forget();
    go({ ...EMPTY_VIEW, region });
  };
  arrange();
  const token = tokenField();
  token.oninput = () => preview.tokenChanged();
  form?.querySelector('label')?.replaceWith(token);
  return (form ??= jobForm(
    [
      token,
      field('Venues from', source),
      drop,
      preview.element,
      consent,
      field('Box: west, south, east, north (optional for files)', box),
      map && h('p', {}, h('button', { type: 'button', onclick: draw }, 'Draw it on the map')),
      h('div', { className: 'pair' }, field('Name of the region', name), field('Method', method)),
      h(
        'p',
        { className: 'soft' },
        'A region of the same name gets these venues instead of its own; its earlier summaries are kept.',
      ),
    ],
    'Summarize',
    { start, done },
  ));
}

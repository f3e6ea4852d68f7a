import './traces.css';
import { h, type Child } from '../../dom.js';
import { jobForm, tokenField } from '../job-form.js';
import { api, readToken, type Page } from '../session.js';
import { readView } from '../view.js';
import { choice, field, notice, row, whole } from '../widgets.js';
import { loadTrace, loadTraceHeads, titleOf } from './trace-data.js';
import { traceDetails } from './trace-details.js';
import { clearTrace, drawTrace } from './trace-layer.js';

const DATE_ORDERS = [
  ['', 'As the file shows'],
  ['DMY', 'Day first'],
  ['MDY', 'Month first'],
] as const;
const CLOCKS = [
  ['', 'Local time'],
  ['utc', 'UTC'],
] as const;

/** The open trace. It is kept here and not in the view, which goes into the URL. */
let openId: string | null = null;
const picker = h('input', { type: 'file', multiple: true, required: true });

export function acceptTraceFiles(files: FileList): void {
  if (picker.isConnected) picker.files = files;
}

export function tracesLink({ go }: Page): HTMLElement {
  return h(
    'p',
    { className: 'trace-link soft' },
    'Venues are public. Private data goes under ',
    h('button', { className: 'link', onclick: () => go({ tab: 'traces', cluster: '' }) }, 'GPS traces'),
    '.',
  );
}

export async function tracesPanel(page: Page): Promise<Child> {
  const open = (id: string | null): void => {
    openId = id;
    page.go({});
  };
  if (!readToken()) {
    const onsubmit = (event: Event): void => {
      event.preventDefault();
      page.go({});
    };
    return [
      notice('Traces are private, and need the token.'),
      h('form', { onsubmit }, tokenField(), h('button', {}, 'Open')),
    ];
  }

  const trace = openId === null ? null : await loadTrace(openId);
  const heads = trace ? [] : await loadTraceHeads();
  // The answer may come after the user has gone on to something else.
  const isWanted = readView().tab === 'traces' && openId === trace?.id;
  if (trace && isWanted && page.map) drawTrace(page.map.map, trace);
  if (trace) return traceDetails(page, trace, () => open(null));
  if (openId === null || !heads.some(({ id }) => id === openId)) clearTrace();
  return [
    h('h3', {}, 'Stored traces'),
    heads.length === 0
      ? h('p', { className: 'soft' }, 'None yet.')
      : h(
          'ul',
          { className: 'rows' },
          heads.map((head) =>
            row(null, titleOf(head), `${whole(head.fixCount)} fixes`, { onclick: () => open(head.id) }),
          ),
        ),
    h('h3', {}, 'Add a trace'),
    uploadForm(open),
  ];
}

function uploadForm(open: (id: string | null) => void): HTMLElement {
  const dateOrder = choice('trace-date-order', DATE_ORDERS, '', () => undefined);
  const clock = choice('trace-clock', CLOCKS, '', () => undefined);
  const timeZone = h('input', { placeholder: 'That of each position' });
  const fields = [
    field('Files: CSV, xlsx, GPX or GeoJSON', picker),
    h('div', { className: 'pair' }, field('Dates like 01/02/2024', dateOrder), field('Times without a zone', clock)),
    field('Time zone', timeZone),
  ];
  let jobId = '';
  return jobForm(fields, 'Find places', {
    async start() {
      const options = {
        dateOrder: dateOrder.value || null,
        utc: clock.value === 'utc',
        timeZone: timeZone.value.trim() || null,
      };
      const { uploadTrace } = await api().mutate(
        { uploadTrace: { $: 'files: $files, options: $options', job: { id: true } } },
        { files: ['[Upload!]!', [...(picker.files ?? [])]], options: ['TraceOptions', options] },
      );
      return (jobId = uploadTrace.job.id);
    },
    done() {
      picker.value = '';
      api()
        .query({ job: { $: 'id: $id', traces: { id: true } } }, { id: ['ID!', jobId] })
        .then(
          ({ job }) => open(job?.traces.length === 1 ? job.traces[0].id : null),
          () => open(null),
        );
    },
  });
}

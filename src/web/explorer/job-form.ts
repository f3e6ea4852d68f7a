import type { Fields, Job, Picked } from '../../client/index.js';
import { fill, h, type Child } from '../dom.js';
import { REPORT_FIELDS } from './import-report.js';
import { api, readToken, saveToken } from './session.js';
import { alarm, field, notice } from './widgets.js';

const JOB_FIELDS = {
  progress: { message: true, fraction: true },
  error: { message: true },
  region: { slug: true },
  report: REPORT_FIELDS,
} as const satisfies Fields<Job>;

export type FinishedJob = Picked<Job, typeof JOB_FIELDS>;

export function tokenField(): HTMLElement {
  const input = h('input', {
    type: 'password',
    autocomplete: 'off',
    required: true,
    value: readToken(),
    oninput: () => saveToken(input.value),
  });
  return field('Token (the server prints it when it starts)', input);
}

/** A form that starts a job and shows its progress, with a way to cancel it. `start` returns the job's id. */
export function jobForm(
  fields: Child,
  action: string,
  { start, done }: { start: () => Promise<string>; done: (job: FinishedJob) => void },
): HTMLFormElement {
  const submit = h('button', { className: 'primary' }, action);
  const status = h('div', { style: { 'margin-top': '10px' } });

  async function run(): Promise<void> {
    const [message, meter] = [h('span', {}, 'Sending…'), h('progress', { ariaLabel: 'Progress' })];
    const cancel = h('button', { type: 'button', className: 'link', hidden: true }, 'Cancel');
    fill(status, notice(h('span', { className: 'spread' }, message, cancel), meter));
    status.scrollIntoView({ block: 'nearest' });
    const id = await start();
    cancel.hidden = false;
    cancel.onclick = () =>
      api()
        .mutate({ cancelJob: { $: 'id: $id', job: { id: true } } }, { id: ['ID!', id] })
        .catch((error: unknown) => fill(status, alarm(error)));

    for await (const job of api().follow(id, JOB_FIELDS)) {
      message.textContent = job.progress?.message ?? (job.status === 'QUEUED' ? 'Waiting for a worker' : 'Starting');
      if (job.progress?.fraction) meter.value = job.progress.fraction;
      else meter.removeAttribute('value');
      if (job.error) throw new Error(job.error.message);
      if (job.status === 'CANCELLED') fill(status, notice('Cancelled. Nothing was stored.'));
      if (job.status === 'SUCCEEDED') {
        fill(status);
        done(job);
      }
    }
  }

  const onsubmit = (event: Event): void => {
    event.preventDefault();
    submit.disabled = true;
    run()
      .catch((error: unknown) => fill(status, alarm(error)))
      .finally(() => (submit.disabled = false));
  };
  return h('form', { onsubmit }, fields, submit, status);
}

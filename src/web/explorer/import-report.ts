import type { Fields, ImportReport, Picked } from '../../client/index.js';
import { h, type Child } from '../dom.js';
import { whole } from './widgets.js';

export const REPORT_FIELDS = {
  read: true,
  used: true,
  understood: true,
  warnings: true,
  notes: true,
  skipped: { reason: true, count: true, routine: true, examples: { file: true, line: true, detail: true } },
} as const satisfies Fields<ImportReport>;

export type Report = Picked<ImportReport, typeof REPORT_FIELDS>;

/** What was left out, and what the import has to say. Only rows that are at fault are shown with their lines. */
export function reportLines({ skipped, warnings, notes }: Report): Child {
  return [
    skipped.map(({ reason, count, routine, examples }) => {
      if (routine) return h('p', { className: 'soft' }, `${whole(count)} left out: ${reason}.`);
      const places = examples.map(({ file, line, detail }) => `${file} line ${line}${detail ? ` (${detail})` : ''}`);
      return h('p', {}, `${whole(count)} skipped: ${reason}. `, h('small', {}, places.join(', ')));
    }),
    warnings.map((warning) => h('p', { className: 'warning' }, warning)),
    notes.map((note) => h('p', { className: 'soft' }, note)),
  ];
}

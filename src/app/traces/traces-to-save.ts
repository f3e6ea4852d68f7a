import { randomUUID } from 'node:crypto';
import type { TraceToSave } from '../../db/traces/change-traces.js';
import { tracePath } from '../../traces/path.js';
import { withoutValues, type AnalyzedFiles } from './analyze-files.js';

/** A trace for each person, ready for `saveTraces`. */
export function tracesToSave({ traces, report }: AnalyzedFiles, name: string): TraceToSave[] {
  const kept = withoutValues(report);
  return traces.map(({ fixes, ...trace }) => ({
    ...trace,
    id: randomUUID(),
    name,
    path: tracePath(fixes),
    report: kept,
  }));
}

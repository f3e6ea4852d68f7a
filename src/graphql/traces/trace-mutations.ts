import { deleteTrace } from '../../db/traces/change-traces.js';
import { checkTraceOptions } from '../../traces/options.js';
import { builder } from '../builder.js';
import { enumValues } from '../enum-values.js';
import { takeUploads, withoutNulls } from '../inputs.js';
import { JobPayload } from '../types/job.js';
import { readingFields } from '../types/reading-fields.js';

const DateOrder = builder.enumType('DateOrder', {
  description: 'How to read a date such as 01/02/2024.',
  values: enumValues({ dmy: 'The day comes first.', mdy: 'The month comes first.' }),
});

const ColumnsInput = builder.inputType('TraceColumns', {
  description: 'The names of columns or properties, where the usual ones are not the right ones.',
  fields: (t) => ({
    latitude: t.string({ description: "A fix's latitude." }),
    longitude: t.string({ description: 'Its longitude.' }),
    time: t.string({ description: 'Its time.' }),
    person: t.string({ description: 'Whose it is.' }),
  }),
});

const OptionsInput = builder.inputType('TraceOptions', {
  description: 'How to read trace files and find places in them.',
  fields: (t) => ({
    timeZone: t.string({ description: 'Such as `Europe/Rome`. By default, that of each position.' }),
    utc: t.boolean({ description: 'Times without a zone are in UTC, not local time.' }),
    dateOrder: t.field({ type: DateOrder, description: 'Needed where no date of a file settles it.' }),
    columns: t.field({ type: ColumnsInput, description: 'Which column is which.' }),
    personPerFile: t.boolean({ description: 'Each file that names nobody is a person of its own.' }),
    ...readingFields(t),
    eps: t.float({ description: 'Fixes this many metres apart are neighbours; 75 by default.' }),
    minFixes: t.int({ description: 'How many neighbours make a place; 5 by default.' }),
    imputeMinutes: t.int({ description: 'The interval of fixes added to stays; 10 by default, 0 for none.' }),
  }),
});

const DeletePayload = builder.objectRef<{ id: string }>('DeleteTracePayload').implement({
  description: 'The result of deleting a trace.',
  fields: (t) => ({ id: t.exposeID('id', { description: 'The id that it had.' }) }),
});

builder.mutationFields((t) => ({
  uploadTrace: t.field({
    type: JobPayload,
    description:
      'Starts a job that reads files of GPS fixes and stores a trace for each person. The files are not kept.',
    args: {
      files: t.arg({ type: ['Upload'], required: true, description: 'CSV, xlsx, GPX or GeoJSON.' }),
      name: t.arg.string({ description: 'What to call it. By default, the name of its first file.' }),
      options: t.arg({ type: OptionsInput, description: 'How to read the files and find places.' }),
    },
    resolve(_, args, context) {
      const options = { ...withoutNulls(args.options ?? {}), columns: withoutNulls(args.options?.columns ?? {}) };
      checkTraceOptions(options);
      const { name } = withoutNulls({ name: args.name?.replace(/\p{Cc}/gu, ' ').trim() });
      const uploads = takeUploads(context, args.files);
      return context.jobs.submit('trace', null, { uploads, name, options }, uploads);
    },
  }),
  deleteTrace: t.field({
    type: DeletePayload,
    description: 'Deletes a GPS trace with its places, visits and days, and the job that read it.',
    args: { id: t.arg.id({ required: true, description: 'Its id.' }) },
    async resolve(_, { id }, { database, load }) {
      await deleteTrace(database, id);
      load.forget();
      return { id };
    },
  }),
}));

import { withoutFolder } from '../../types/reports.js';
import { isRoutine } from '../../types/skipped-rows.js';
import type { ImportReport, SkippedRow, SkippedRows, Source } from '../../types/venues.js';
import { builder } from '../builder.js';
import { mayShowPrivate } from '../context.js';

export const SourceType = builder.objectRef<Source>('Source').implement({
  description: 'Where venues came from. Show the attribution wherever you show the data.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'What the source is called.' }),
    url: t.exposeString('url', { nullable: true, description: 'A page about it or its terms.' }),
    licence: t.exposeString('licence', {
      nullable: true,
      description: 'An SPDX identifier, an address or plain words.',
    }),
    attribution: t.exposeString('attribution', { nullable: true, description: 'The credit that its terms ask for.' }),
  }),
});

const SkippedRowType = builder.objectRef<SkippedRow>('SkippedRow').implement({
  description: 'A row that an import left out.',
  fields: (t) => ({
    file: t.string({ description: 'The name of its file.', resolve: ({ file }) => withoutFolder(file) }),
    line: t.exposeInt('line', { description: 'Its line, or its number in a format without lines.' }),
    detail: t.string({
      nullable: true,
      description: 'What was wrong with it. It may quote the row, so it is null without the token.',
      resolve: ({ detail }, _, context) => (mayShowPrivate(context) ? detail : null),
    }),
  }),
});

const SkippedRowsType = builder.objectRef<SkippedRows>('SkippedRows').implement({
  description: 'The rows that an import left out for one reason.',
  fields: (t) => ({
    reason: t.exposeString('reason', { description: 'Why, in plain words.' }),
    count: t.exposeInt('count', { description: 'How many.' }),
    routine: t.boolean({
      description: 'Such rows are to be expected, as benches in OpenStreetMap are, and are no fault of the file.',
      resolve: isRoutine,
    }),
    examples: t.expose('examples', { type: [SkippedRowType], description: 'The first few.' }),
  }),
});

export const ImportReportType = builder.objectRef<ImportReport>('ImportReport').implement({
  description: 'What became of every row of an import.',
  fields: (t) => ({
    read: t.exposeInt('read', { description: 'Rows read: those used and those skipped.' }),
    used: t.exposeInt('used', { description: 'Rows that became venues, or fixes of a trace.' }),
    skipped: t.expose('skipped', { type: [SkippedRowsType], description: 'Rows left out, by reason.' }),
    understood: t.stringList({
      description: 'A line for each file, with its format and its columns.',
      resolve: ({ understood = [] }) => understood,
    }),
    warnings: t.stringList({
      description: 'What may make the result wrong.',
      resolve: ({ warnings = [] }) => warnings,
    }),
    notes: t.exposeStringList('notes', { description: 'What the import noticed or assumed.' }),
  }),
});

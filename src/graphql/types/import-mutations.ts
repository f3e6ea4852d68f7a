import { checkBox } from '../../analysis/box.js';
import { regionNamed } from '../../app/region-name.js';
import { builder } from '../builder.js';
import { takeUploads } from '../inputs.js';
import { BoxInput } from './geography.js';
import { JobPayload } from './job.js';
import { checkSummaryOptions, SummaryOptionsInput } from './options.js';

builder.mutationFields((t) => ({
  uploadVenues: t.field({
    type: JobPayload,
    description: "Starts a job that reads files of venues, makes them the region's venues and summarizes them.",
    args: {
      region: t.arg.string({ required: true, description: "The region's slug or name. It is made if it is missing." }),
      files: t.arg({
        type: ['Upload'],
        required: true,
        description: 'Files in any format that `geosummly summarize` reads.',
      }),
      bbox: t.arg({ type: BoxInput, description: 'The area. By default, the box around the venues without strays.' }),
      options: t.arg({ type: SummaryOptionsInput, description: 'How to summarize.' }),
    },
    resolve(_, args, context) {
      const region = regionNamed(args.region);
      const options = checkSummaryOptions(args.options);
      const reading = { box: args.bbox ? checkBox(args.bbox) : undefined };
      const uploads = takeUploads(context, args.files);
      return context.jobs.submit('import', region.slug, { region, uploads, reading, options }, uploads);
    },
  }),
}));

import { pipeline } from 'node:stream/promises';
import { packageVersion } from '../../package-files.js';
import { DUMPS } from '../../rdf/dumps.js';
import { SummaryReader } from '../../rdf/summary-reader.js';
import { HttpError, type Route, type Site } from '../route.js';
import { answerUnchanged } from '../conditional.js';

export function dumpRoute({ database: { orm }, iris }: Site): Route {
  const version = packageVersion();
  const dumps = Object.values(DUMPS);
  return {
    name: 'dump',
    path: /^\/summaries\/[0-9a-f]{16}\/[^/]+$/,
    methods: ['GET'],
    async handle(exchange) {
      const { request, response, path } = exchange;
      const [, , id, file] = path.split('/');
      const dump = dumps.find((each) => each.file === file);
      if (!dump) throw new HttpError(404, `A summary's dumps are: ${dumps.map((each) => each.file).join(', ')}.`);
      const reader = await SummaryReader.open(orm, id);
      if (!reader) throw new HttpError(404, 'There is no such summary.');

      const { summary, region, evaluations } = reader;
      const state = [version, iris.dump(id, file), summary.createdAt, region.name, evaluations.map((each) => each.id)];
      const answered = answerUnchanged(exchange, JSON.stringify(state));
      if (answered) return;
      response.writeHead(200, {
        'content-type': `${dump.type}; charset=utf-8`,
        'content-disposition': `attachment; filename="${id}-${file}"`,
      });
      if (request.method === 'HEAD') return void response.end();
      await pipeline(dump.write(reader, iris), response).catch((error: NodeJS.ErrnoException) => {
        if (error.code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
      });
    },
  };
}

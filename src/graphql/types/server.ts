import { packageVersion } from '../../package-files.js';
import { builder } from '../builder.js';

const ServerType = builder.objectRef<object>('Server').implement({
  description: 'What a client needs to know of this server.',
  fields: (t) => ({
    version: t.string({ description: "geosummly's version.", resolve: packageVersion }),
    basemapUrl: t.string({
      nullable: true,
      description: 'The MapLibre style that maps should be drawn on, if the operator has set one.',
      resolve: (_, __, { settings }) => settings.basemapUrl,
    }),
  }),
});

builder.queryField('server', (t) => t.field({ type: ServerType, description: 'This server.', resolve: () => ({}) }));

import { basemapFileOf } from '../../app/settings/basemap.js';
import { packageVersion } from '../../package-files.js';
import { builder } from '../builder.js';

const ServerType = builder.objectRef<object>('Server').implement({
  description: 'What a client needs to know of this server.',
  fields: (t) => ({
    version: t.string({ description: "geosummly's version.", resolve: packageVersion }),
    basemapUrl: t.string({
      nullable: true,
      description: 'The MapLibre style or PMTiles file that maps should be drawn on, if the operator has set one.',
      resolve: (_, __, { settings: { basemapUrl }, iris }) =>
        basemapFileOf(basemapUrl) ? `${iris.base}/tiles/basemap.pmtiles` : basemapUrl,
    }),
    streetMapUrl: t.string({
      nullable: true,
      description:
        "An online MapLibre style that a map may offer where it has no streets. Fetch it only at the user's word.",
      resolve: (_, __, { settings }) => (settings.streetMapUrl === 'off' ? null : settings.streetMapUrl),
    }),
  }),
});

builder.queryField('server', (t) => t.field({ type: ServerType, description: 'This server.', resolve: () => ({}) }));

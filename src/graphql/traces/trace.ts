import { timeByDistrict, type DistrictTime } from '../../traces/district-time.js';
import type { StoredTrace } from '../../types/traces.js';
import { builder } from '../builder.js';
import { connectionType, listConnection, newestFirst, pageArguments } from '../connection.js';
import { JobType } from '../types/job.js';
import { ImportReportType } from '../types/source.js';
import { TraceDayType } from './trace-day.js';
import {
  loadAllTraces,
  loadClustersAt,
  loadDays,
  loadPaths,
  loadPlaces,
  loadTrace,
  loadVisits,
  stillThere,
} from './trace-loaders.js';
import { byTimeIn, IN_REGION, TracePlaceType, VisitConnection } from './trace-place.js';

const PlaceConnection = connectionType(TracePlaceType);
const DayConnection = connectionType(TraceDayType);

const DistrictTimeType = builder.objectRef<DistrictTime>('DistrictTime').implement({
  description: 'The time that a trace spends in one kind of district.',
  fields: (t) => ({
    label: t.exposeString('label', {
      nullable: true,
      description: "The clusters' label. Null for outside any cluster.",
    }),
    hours: t.exposeFloat('hours', { description: 'The length of the visits to places there.' }),
    placeCount: t.exposeInt('placeCount', { description: 'How many places lie there.' }),
  }),
});

export const TraceType = builder.objectRef<StoredTrace>('Trace').implement({
  description:
    "What was found in one person's GPS fixes. It is private: only the token opens it, and no cache holds it.",
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id, which is random.' }),
    name: t.exposeString('name', { description: 'The name that it was stored under.' }),
    person: t.exposeString('person', { nullable: true, description: 'Whose it is, if the file says.' }),
    fixCount: t.exposeInt('fixCount', { description: 'How many fixes it had, without repeats.' }),
    start: t.expose('start', { type: 'DateTime', description: 'Its first fix.' }),
    end: t.expose('end', { type: 'DateTime', description: 'Its last fix.' }),
    timeZone: t.exposeString('timeZone', { description: 'The zone of its first place, or else of its first fix.' }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was stored.' }),
    report: t.expose('report', {
      type: ImportReportType,
      description: 'What became of the rows of its files, for all people in them.',
    }),
    path: t.field({
      type: 'GeoJSON',
      description: 'The ways taken, as a MultiLineString of at most 20,000 positions.',
      resolve: async ({ id }, _, context) => stillThere((await loadPaths(context, id)).at(0)).path,
    }),
    places: t.field({
      type: PlaceConnection,
      description: 'Home, work, then the other places.',
      args: pageArguments(t.arg),
      resolve: async ({ id }, args, context) =>
        listConnection(await loadPlaces(context, id), args, ({ number }) => String(number).padStart(9, '0')),
    }),
    visits: t.field({
      type: VisitConnection,
      description: 'Its visits, earliest first.',
      args: pageArguments(t.arg),
      resolve: async ({ id }, args, context) => listConnection(await loadVisits(context, id), args, byTimeIn),
    }),
    days: t.field({
      type: DayConnection,
      description: 'Its days, earliest first.',
      args: pageArguments(t.arg),
      resolve: async ({ id }, args, context) => listConnection(await loadDays(context, id), args, ({ date }) => date),
    }),
    timeByDistrict: t.field({
      type: [DistrictTimeType],
      description:
        'Time by kind of district, most first. A place in several clusters counts for the one of highest lift.',
      args: { region: t.arg.string(IN_REGION) },
      async resolve({ id }, { region }, context) {
        const labelled = (await loadPlaces(context, id)).map(async (place) => ({
          label: (await loadClustersAt(context, place, region)).at(0)?.label ?? null,
          hours: place.hours,
        }));
        return timeByDistrict(await Promise.all(labelled));
      },
    }),
  }),
});

const TraceConnection = connectionType(TraceType);

builder.queryFields((t) => ({
  trace: t.field({
    type: TraceType,
    nullable: true,
    description: 'One GPS trace. Needs the token.',
    args: { id: t.arg.id({ required: true, description: 'Its id.' }) },
    resolve: (_, { id }, context) => loadTrace(context, id),
  }),
  traces: t.field({
    type: TraceConnection,
    description: 'The stored GPS traces, newest first. Needs the token.',
    args: pageArguments(t.arg),
    resolve: async (_, args, context) => listConnection(await loadAllTraces(context), args, newestFirst),
  }),
}));

builder.objectField(JobType, 'traces', (t) =>
  t.field({
    type: [TraceType],
    description: 'The GPS traces that it stored, one for each person. Deleting any of them deletes this job too.',
    resolve: async ({ result }, _, context) =>
      (await Promise.all((result?.traceIds ?? []).map((id) => loadTrace(context, id)))).filter(
        (trace) => trace !== null,
      ),
  }),
);

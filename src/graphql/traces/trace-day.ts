import { askWeather, siteOfDay, siteOfZipCode } from '../../app/traces/ask-weather.js';
import { metresTravelled, type Day, type MovementFigures } from '../../traces/days.js';
import type { Movement } from '../../traces/movement.js';
import type { OfTrace } from '../../types/traces.js';
import { builder } from '../builder.js';
import { enumValues } from '../enum-values.js';
import { INCLUDE_HOME_AND_WORK, providersFor } from './provider-calls.js';
import { loadPlaces, stillThere } from './trace-loaders.js';
import { TracePlaceType } from './trace-place.js';
import { LOCAL_DATE, WeatherType } from './weather.js';

const MovementType = builder.enumType('Movement', {
  description: 'How a fix was reached from the one before it.',
  values: enumValues<Movement>({
    stationary: 'Under 4.9 m, or under 0.7 m/s.',
    walking: 'Under 1.5 m/s.',
    active: 'Under 5.9 m/s, as in running or cycling.',
    powered_vehicle: 'Under 67.056 m/s.',
    high_speed_transportation: 'Under 312.928 m/s.',
    anomaly: 'Faster still, so one of the two positions is wrong.',
  }),
});

const MovementFiguresType = builder.objectRef<MovementFigures>('MovementFigures').implement({
  description: 'How much of a day went to one kind of movement.',
  fields: (t) => ({
    movement: t.expose('movement', { type: MovementType, description: 'The kind.' }),
    hours: t.exposeFloat('hours', { description: 'The time.' }),
    metres: t.exposeFloat('metres', { description: 'The distance.' }),
  }),
});

export const TraceDayType = builder.objectRef<OfTrace<Day>>('TraceDay').implement({
  description: 'A local day on which a trace has a fix.',
  fields: (t) => ({
    date: t.exposeString('date', { description: LOCAL_DATE }),
    hoursAtHome: t.exposeFloat('hoursAtHome', { description: 'The time of visits to home.' }),
    hoursAtWork: t.exposeFloat('hoursAtWork', { description: 'The time of visits to work.' }),
    hoursElsewhere: t.exposeFloat('hoursElsewhere', { description: 'The time of visits to other places.' }),
    metresTravelled: t.float({
      description: 'The distance of all steps but stationary ones and anomalies.',
      resolve: metresTravelled,
    }),
    movements: t.expose('movements', { type: [MovementFiguresType], description: 'Time and distance by movement.' }),
    locationVariance: t.exposeFloat('locationVariance', {
      nullable: true,
      description: 'ln(var(latitude) + var(longitude)) of the stationary fixes. Null if they do not vary.',
    }),
    places: t.field({
      type: [TracePlaceType],
      description: 'The places visited, the one with the most time first.',
      async resolve({ traceId, places }, _, context) {
        const all = await loadPlaces(context, traceId);
        return places.map((number) => stillThere(all.at(number - 1)));
      },
    }),
    weather: t.field({
      type: WeatherType,
      nullable: true,
      description: 'The weather where most of the day was spent, of the places that may be sent. Null if none may.',
      args: {
        zip: t.arg.string({ description: 'Ask for this US ZIP code instead, so that no place is sent.' }),
        includeHomeAndWork: t.arg.boolean(INCLUDE_HOME_AND_WORK),
      },
      async resolve(day, { zip, includeHomeAndWork }, context) {
        const site =
          zip == null
            ? siteOfDay(day, await loadPlaces(context, day.traceId), includeHomeAndWork)
            : await siteOfZipCode(zip);
        return site && askWeather(site, day.date, providersFor(context));
      },
    }),
  }),
});

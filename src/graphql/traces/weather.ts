import { askWeather, siteOfZipCode, type DayWeather } from '../../app/traces/ask-weather.js';
import { GeosummlyError } from '../../errors.js';
import type { Spread, WeatherHour, WeatherSummary } from '../../traces/weather.js';
import { builder } from '../builder.js';
import { checkPoint, PointInput, PointType } from '../types/geography.js';
import { providersFor } from './provider-calls.js';

export const LOCAL_DATE = 'The local date, such as `2024-03-04`.';
const MEANINGS = {
  temperature: 'The temperature at 2 m, in °C.',
  dewPoint: 'The dew point at 2 m, in °C.',
  humidity: 'The relative humidity at 2 m, in percent.',
  cloudCover: 'The cloud cover, in percent.',
};
const MISSING = { description: 'How many hours have no value.' };
const optional = (description: string): { nullable: true; description: string } => ({ nullable: true, description });

const SpreadType = builder.objectRef<Spread>('WeatherSpread').implement({
  description: 'One variable over the hours of a day that have a value. Its figures are null if none has.',
  fields: (t) => ({
    mean: t.exposeFloat('mean', optional('The mean.')),
    median: t.exposeFloat('median', optional('The median.')),
    standardDeviation: t.exposeFloat('standardDeviation', optional('The standard deviation of the sample.')),
    interquartileRange: t.exposeFloat('interquartileRange', optional('The third quartile less the first.')),
    missingHours: t.exposeInt('missingHours', MISSING),
  }),
});

const PrecipitationType = builder.objectRef<WeatherSummary['precipitation']>('Precipitation').implement({
  description: "A day's rain and snow.",
  fields: (t) => ({
    sum: t.exposeFloat('sum', optional('In millimetres, over the hours that have a value. Null if none has.')),
    missingHours: t.exposeInt('missingHours', MISSING),
  }),
});

const HourType = builder.objectRef<WeatherHour>('WeatherHour').implement({
  description: 'The weather at a full hour. Null is a value that is missing.',
  fields: (t) => ({
    time: t.field({ type: 'DateTime', description: 'The hour.', resolve: ({ time }) => new Date(time) }),
    temperature: t.exposeFloat('temperature', optional(MEANINGS.temperature)),
    dewPoint: t.exposeFloat('dewPoint', optional(MEANINGS.dewPoint)),
    humidity: t.exposeFloat('humidity', optional(MEANINGS.humidity)),
    cloudCover: t.exposeFloat('cloudCover', optional(MEANINGS.cloudCover)),
    precipitation: t.exposeFloat('precipitation', optional('Rain and snow, in millimetres.')),
  }),
});

export const WeatherType = builder.objectRef<DayWeather>('Weather').implement({
  description: "A local day's weather, from Open-Meteo's archive. It is asked for each time, and never stored.",
  fields: (t) => ({
    date: t.exposeString('date', { description: LOCAL_DATE }),
    timeZone: t.exposeString('timeZone', { description: 'The zone whose day this is.' }),
    point: t.expose('point', {
      type: PointType,
      description: 'The position that was sent, rounded to a tenth of a degree.',
    }),
    hours: t.expose('hours', { type: [HourType], description: 'Every hour: 23 or 25 where the clocks change.' }),
    missingHours: t.exposeInt('missingHours', { description: 'How many hours lack any of the values.' }),
    temperature: t.expose('temperature', { type: SpreadType, description: MEANINGS.temperature }),
    dewPoint: t.expose('dewPoint', { type: SpreadType, description: MEANINGS.dewPoint }),
    humidity: t.expose('humidity', { type: SpreadType, description: MEANINGS.humidity }),
    cloudCover: t.expose('cloudCover', { type: SpreadType, description: MEANINGS.cloudCover }),
    precipitation: t.expose('precipitation', { type: PrecipitationType, description: 'Rain and snow.' }),
    attribution: t.exposeString('attribution', { description: 'The credit that its licence asks for.' }),
  }),
});

builder.queryField('weather', (t) =>
  t.field({
    type: WeatherType,
    description: "A day's weather at a position or a US ZIP code. Needs the token.",
    args: {
      date: t.arg.string({ required: true, description: LOCAL_DATE }),
      point: t.arg({ type: PointInput, description: 'Where.' }),
      zip: t.arg.string({ description: 'A US ZIP code, instead of `point`.' }),
      timeZone: t.arg.string({ description: 'The zone whose day is meant. By default, that of the position.' }),
    },
    async resolve(_, { date, point, zip, timeZone }, context) {
      const providers = providersFor(context);
      if (!point === (zip == null)) throw new GeosummlyError('BAD_INPUT', 'Give either `point` or `zip`.');
      if (point) checkPoint(point);
      return askWeather(
        { ...(point ?? (await siteOfZipCode(zip ?? ''))), timeZone: timeZone ?? undefined },
        date,
        providers,
      );
    },
  }),
);

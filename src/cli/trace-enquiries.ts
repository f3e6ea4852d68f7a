import { readSettings } from '../app/settings/settings.js';
import { nearbySearch, type NearbyOptions } from '../app/traces/ask-nearby.js';
import { askWeather, siteOfDay, siteOfZipCode, type DayWeather } from '../app/traces/ask-weather.js';
import { openTraceProviders } from '../app/traces/trace-providers.js';
import type { Findings } from '../app/traces/trace-tables.js';
import { GeosummlyError } from '../errors.js';
import { OPEN_METEO_CREDIT } from '../sources/traces/open-meteo.js';
import type { Day } from '../traces/days.js';
import type { Place } from '../traces/places.js';
import type { NearbyProvider, NearbyVenue, PersonTrace } from '../types/traces.js';
import { progress } from './terminal.js';

export interface EnquiryFlags extends Omit<NearbyOptions, 'provider'> {
  readonly nearby?: NearbyProvider;
  readonly acceptTerms?: boolean;
  readonly weather?: boolean;
  readonly zip?: string;
  readonly timeZone?: string;
}

export interface Answers extends Pick<Findings, 'nearby' | 'weather'> {
  /** Why a provider's answers stop short. Those before it are kept, since they may have been paid for. */
  readonly failure?: GeosummlyError;
}

/** Checks keys and options before any file is read, and gives the function that asks the providers. */
export async function prepareEnquiries(
  flags: EnquiryFlags,
): Promise<(traces: readonly PersonTrace[]) => Promise<Answers>> {
  const { nearby: provider, zip, timeZone, includeHomeAndWork } = flags;
  const providers = { ...(await openTraceProviders(readSettings(process.env))), call: { warn: progress } };
  const search = provider && nearbySearch({ ...flags, provider }, providers);
  const zipSite = zip === undefined ? undefined : { ...(await siteOfZipCode(zip)), timeZone };

  return async (traces) => {
    const venues = new Map<Place, NearbyVenue[]>();
    const weather = flags.weather || zipSite ? new Map<Day, DayWeather>() : undefined;
    const answers = { weather, nearby: provider && { provider, venues, mayKeep: flags.acceptTerms === true } };
    const asked = new Map<string, DayWeather>();
    let withheld = false;
    try {
      for (const { places, days } of traces) {
        for (const place of search ? places : []) {
          const found = await search?.(place, places);
          if (found) venues.set(place, found);
          else withheld = true;
        }
        for (const day of weather ? days : []) {
          const site = zipSite ?? siteOfDay(day, places, includeHomeAndWork);
          withheld ||= !site && day.places.length > 0;
          if (!site) continue;
          const key = [day.date, site.longitude, site.latitude].join();
          const known = asked.get(key) ?? (await askWeather(site, day.date, providers));
          asked.set(key, known);
          weather?.set(day, known);
        }
      }
    } catch (error) {
      if (!(error instanceof GeosummlyError)) throw error;
      return {
        ...answers,
        failure: new GeosummlyError(error.code, `${error.message} The results lack its further answers.`),
      };
    } finally {
      if (withheld)
        progress('No provider was asked about home, work or places beside them. --include-home-and-work allows it.');
      if (weather?.size) progress(OPEN_METEO_CREDIT);
    }
    return answers;
  };
}

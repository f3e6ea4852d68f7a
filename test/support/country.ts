import { toCsv, town } from './cities.js';
import { scratchFile } from './scratch.js';

/** Towns from [name, west, south, background], each with ids of its own and with its name in a column. */
export function country(towns: [string, number, number, number?][]) {
  return towns.flatMap(([city, west, south, background = 1500], i) =>
    town({ west, south, background, seed: i + 1 }).map((venue) => ({ ...venue, id: `${i}-${venue.id}`, city })),
  );
}

export const countryFile = (venues: object[]) => scratchFile('country.csv', toCsv(venues));

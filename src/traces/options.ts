import { refuseOption } from '../errors.js';
import { zoneNamed } from './time-zones.js';

export interface TraceOptions {
  /** An IANA name. By default each fix has the zone of its position. */
  readonly timeZone?: string;
  /** The interval of imputed fixes; 0 for none. */
  readonly imputeMinutes?: number;
  /** DBSCAN's radius, in metres. */
  readonly eps?: number;
  /** How many stationary fixes within `eps` make a place. */
  readonly minFixes?: number;
}

export const DEFAULT_TRACE_OPTIONS = { imputeMinutes: 10, eps: 75, minFixes: 5 };

export function checkTraceOptions({ timeZone, imputeMinutes, eps, minFixes }: TraceOptions): void {
  if (timeZone !== undefined) zoneNamed(timeZone);
  if (imputeMinutes !== undefined && !(Number.isInteger(imputeMinutes) && imputeMinutes >= 0 && imputeMinutes <= 720))
    refuseOption('The interval of imputed fixes must be a whole number of minutes from 0 to 720.');
  if (eps !== undefined && !(eps >= 1 && eps <= 10_000)) refuseOption('eps is in metres, and must be from 1 to 10000.');
  if (minFixes !== undefined && !(Number.isInteger(minFixes) && minFixes >= 1))
    refuseOption('The least number of fixes of a place must be a whole number, 1 or more.');
}

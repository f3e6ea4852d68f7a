import type { Settings } from '../../app/settings/settings.js';
import { openTraceProviders, type TraceProviders } from '../../app/traces/trace-providers.js';
import { GeosummlyError } from '../../errors.js';
import { requireToken, type Call, type Context } from '../context.js';

/** Nearby searches cost money, and one query can ask for thousands. */
const MAX_CALLS = 100;

/** One for each server, so that all its requests share a provider's rate. */
const shared = new WeakMap<Settings, Promise<TraceProviders>>();
const callsMade = new WeakMap<Call, number>();

/** The way to a provider for one field of a query. */
export async function providersFor(context: Context): Promise<TraceProviders> {
  requireToken(context);
  const { call, settings } = context;
  const calls = (callsMade.get(call) ?? 0) + 1;
  callsMade.set(call, calls);
  if (calls > MAX_CALLS)
    throw new GeosummlyError(
      'LIMIT_EXCEEDED',
      `A query may ask providers ${MAX_CALLS} times at most. Ask for smaller pages.`,
    );
  const providers = shared.get(settings) ?? openTraceProviders(settings);
  shared.set(settings, providers);
  return { ...(await providers), call: { signal: call.signal() } };
}

export const INCLUDE_HOME_AND_WORK = {
  description: 'Lets the provider be asked about home, work, and places within 500 m of them.',
};

import type { Database } from '../../db/database.js';
import { GeosummlyError } from '../../errors.js';
import { Ledger } from '../../sources/http/ledger.js';
import type { Surroundings } from '../../sources/http/surroundings.js';
import type { ColumnChoices } from '../../sources/places/columns.js';
import type { Gateway } from '../../sources/providers/gateway.js';
import { Sampler, type SamplerOptions } from '../../sources/providers/sampler.js';
import { Classifier } from '../../sources/taxonomy/classifier.js';
import { VenueCollector } from '../../sources/venue-collector.js';
import { contentId } from '../content-id.js';
import { areaOf, makeDataset, type DatasetOptions, type Imported } from '../importing/make-dataset.js';
import { checkOptions } from '../summaries/parameters.js';
import { openProviderAccess, type ProviderAccess } from './provider-access.js';
import { providerGateway, type ProviderOptions } from './provider-gateway.js';
import { planRandomCells, planWholeArea, type SamplingPlan, type SubsetOptions } from './sampling-plan.js';
import type { Settings } from '../settings/settings.js';

/** An interrupted sampling can go on for this long. It is short, since it may hold what no cache is allowed to. */
const LEDGER_MS = 24 * 3_600_000;

/** Plain data. It needs a box or a boundary. With `randomCells`, summarize on the same `grid` or `cellSize`. */
export interface SampleOptions
  extends ProviderOptions, DatasetOptions, SubsetOptions, Pick<SamplerOptions, 'cache' | 'pauseMs' | 'maxRequests'> {
  /** The variables of a SPARQL query, where they do not have the usual names. */
  readonly columns?: ColumnChoices;
}

export interface SampleDependencies {
  readonly settings: Settings;
  /** Holds the ledger, and the cache unless the settings name another. */
  readonly database?: Database;
  /** Without one, it is opened for this run from `settings`, `database` and `surroundings`. */
  readonly access?: ProviderAccess;
  readonly surroundings?: Partial<Surroundings>;
  readonly signal?: AbortSignal;
  /** `done` and `total` count boxes; a warning comes without them. */
  readonly progress?: (message: string, done?: number, total?: number) => void;
  /** Runs before the ledger is cleared, so that a failure to store the result costs no request. */
  readonly keep?: (imported: Imported) => Promise<void>;
}

/** Everything that can be refused without a request or a database. */
export async function planSampling(
  options: SampleOptions,
  settings: Settings,
): Promise<{ gateway: Gateway; plan: SamplingPlan }> {
  const { pauseMs = 0, maxRequests = 1, grid, cellSize, seed } = options;
  checkOptions({ grid, cellSize, seed });
  if (!(pauseMs >= 0 && pauseMs <= 3_600_000))
    throw new GeosummlyError('BAD_OPTION', 'The pause must be from 0 to an hour.');
  if (!(maxRequests >= 1)) throw new GeosummlyError('BAD_OPTION', 'The most requests must be 1 or more.');
  const gateway = providerGateway(options, settings);
  const box = areaOf(options)?.box;
  if (!box) throw new GeosummlyError('BAD_OPTION', 'Say where to sample, with --bbox or --boundary.');
  const plan =
    options.randomCells === undefined
      ? planWholeArea(box, options.boundary, gateway.tileMetres)
      : await planRandomCells(box, options.boundary, options);
  return { gateway, plan: gateway.takesBox ? plan : { ...plan, boxes: [{ ...box, west: -180, east: 180 }] } };
}

/** Asks a provider for the venues of an area. After a failure or an abort, the same call goes on where it stopped. */
export async function sampleProvider(options: SampleOptions, dependencies: SampleDependencies): Promise<Imported> {
  const { settings, database, surroundings, signal, progress } = dependencies;
  const { gateway, plan } = await planSampling(options, settings);
  const { name } = gateway.policy;
  const within = areaOf(options);
  const collector = new VenueCollector({ within });
  collector.begin(name);
  // An endpoint cannot say what its licence is, so there the user's words complete its credit.
  const given = Object.entries(options.source ?? {}).filter(([, value]) => value);
  const isUnknown = gateway.source.licence === null;
  collector.credit(isUnknown ? { ...gateway.source, ...Object.fromEntries(given) } : gateway.source);
  for (const note of [gateway.terms, plan.note]) if (note) collector.note(note);

  const access = dependencies.access ?? (await openProviderAccess(settings, database, surroundings));
  try {
    const ledger = access.ledgers ? new Ledger(access.ledgers, contentId(name, within?.box), LEDGER_MS) : undefined;
    const mapping = { collector, classifier: new Classifier(options.mapping), options: { columns: options.columns } };
    const { cache, pauseMs, maxRequests } = options;
    const warn = (message: string): void => progress?.(`warning: ${message}`);
    const sampler = new Sampler(access.http, gateway, mapping, { cache, pauseMs, maxRequests, signal, ledger, warn });
    const { answers } = sampler;
    try {
      for (const [index, box] of plan.boxes.entries()) {
        await sampler.sample(box);
        const counts = `${answers.provider + answers.revalidated} asked, ${answers.cache + answers.stale} cached, ${answers.ledger} resumed`;
        progress?.(
          `${name}: ${index + 1} of ${plan.boxes.length} boxes (replies: ${counts})`,
          index + 1,
          plan.boxes.length,
        );
      }
    } catch (error) {
      const finished = answers.provider + answers.revalidated + answers.ledger;
      if (!(error instanceof GeosummlyError) || !ledger || finished === 0) throw error;
      throw new GeosummlyError(
        error.code,
        `${error.message} The ${finished} replies so far are kept: run it again to go on.`,
      );
    }
    collector.end();

    const area = { box: within?.box, boundary: plan.boundary, source: isUnknown ? undefined : options.source };
    const clear = (): Promise<void> | undefined =>
      ledger?.clear().catch(() => warn('The ledger could not be cleared. It expires in a day.'));
    // An area that turned out empty must be asked for anew next time.
    if (collector.positions().longitudes.length === 0) await clear();
    const imported = makeDataset(collector, name, { ...options, ...area });
    await dependencies.keep?.(imported);
    await clear();
    return imported;
  } finally {
    if (!dependencies.access) await access.close();
  }
}

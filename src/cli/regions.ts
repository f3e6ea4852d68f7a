import type { Command } from 'commander';
import { formatTable } from './terminal.js';
import { withDatabase } from './with-database.js';

export function regionCommands(program: Command): void {
  program
    .command('regions')
    .description('list the stored regions and their summaries')
    .action(async () => {
      const { findRegions, findSummariesOfRegions } = await import('../db/regions.js');
      const [regions, summaries] = await withDatabase(({ orm }) =>
        Promise.all([findRegions(orm), findSummariesOfRegions(orm)]),
      );
      const rows = regions.flatMap(({ slug, summaryId }) => {
        const own = summaries.filter(({ regionSlug }) => regionSlug === slug);
        if (own.length === 0) return [[slug, 'none', '', '', 0, 0]];
        return own.map(({ id, parameters, venueCount, clusterCount }) => [
          slug,
          id,
          id === summaryId ? 'current' : '',
          parameters.method.name,
          venueCount,
          clusterCount,
        ]);
      });
      console.log(formatTable([['Region', 'Summary', '', 'Method', 'Venues', 'Clusters'], ...rows], 4));
    });

  program
    .command('delete')
    .description('delete a region with its venues, summaries and evaluations')
    .argument('<slug>', "the region's slug")
    .action(async (slug: string) => {
      const { deleteRegion } = await import('../db/change-regions.js');
      await withDatabase((database) => deleteRegion(database, slug));
      console.log(`Deleted the region "${slug}"`);
    });
}

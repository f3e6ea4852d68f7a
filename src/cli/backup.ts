import type { Command } from 'commander';
import { withDatabase } from './with-database.js';

export function backupCommands(program: Command): void {
  program
    .command('backup')
    .description('write everything stored to a file that either kind of database can restore')
    .argument('<file>', 'the file to write')
    .action(async (path: string) => {
      const { backUp } = await import('../app/operation/backup.js');
      console.log(`Wrote ${await withDatabase((database) => backUp(database, path))} rows to ${path}`);
    });

  program
    .command('restore')
    .description('load a backup into an empty database')
    .argument('<file>', 'a file that "geosummly backup" wrote')
    .action(async (path: string) => {
      const { restore } = await import('../app/operation/backup.js');
      console.log(`Restored ${await withDatabase((database) => restore(database, path))} rows from ${path}`);
    });
}

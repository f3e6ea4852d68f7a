import { InvalidArgumentError, type Command } from 'commander';
import { progress } from './terminal.js';

interface Flags {
  readonly port: number;
  readonly host: string;
  readonly demo?: boolean;
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError('It must be a whole number from 0 to 65535.');
  return Number(text);
}

export function serveCommand(program: Command): void {
  program
    .command('serve')
    .description('serve the stored summaries as GraphQL, linked data and SPARQL')
    .option('--port <n>', 'the port to listen on; 0 picks a free one', parsePort, 4000)
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--demo', 'add the demo region, montevideo, if it is missing')
    .action(async (flags: Flags) => {
      const [{ readSettings }, { startServer }] = await Promise.all([
        import('../app/settings.js'),
        import('../http/server.js'),
      ]);
      const server = await startServer({ ...flags, settings: readSettings(process.env), progress });
      console.log(
        `geosummly is ready at ${server.url}\n  GraphiQL  ${server.url}/graphql\n  SPARQL    ${server.url}/sparql`,
      );
      await new Promise((stop) => process.once('SIGINT', stop).once('SIGTERM', stop));
      await server.close();
    });
}

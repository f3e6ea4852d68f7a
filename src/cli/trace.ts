import type { Command } from 'commander';

export function traceCommand(program: Command): void {
  program.command('trace');
}

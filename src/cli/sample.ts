import type { Command } from 'commander';

export function sampleCommand(program: Command): void {
  program.command('sample');
}

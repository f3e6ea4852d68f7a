import type { Command } from 'commander';

export function collectCommand(program: Command): void {
  program.command('collect');
}

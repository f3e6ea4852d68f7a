import type { Reporter, TestModule } from 'vitest/node';

/** Ends a run with the suites that were skipped for a reason, which the default reporter only counts. */
export default class SkipsReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]) {
    const suitesByReason = new Map<string, string[]>();
    for (const module of modules) {
      for (const test of module.children.allTests('skipped')) {
        const { note } = test.result() as { note?: string };
        if (!note) continue;
        suitesByReason.set(note, [...(suitesByReason.get(note) ?? []), `${module.relativeModuleId}: ${test.fullName}`]);
      }
    }
    for (const [reason, suites] of suitesByReason) {
      console.log([`Skipped. ${reason}`, ...suites.sort()].join('\n  '));
    }
  }
}

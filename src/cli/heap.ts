const LARGE_BYTES = 400e6;
const WATCH_MS = 200;

/**
 * V8 lets the heap grow to four times what is alive before it collects again. That is quickest, and right until the process is
 * large. From then on it may grow by 40%, which keeps a million venues under 1 GB.
 */
export function spareMemoryWhenLarge(): void {
  const watch = setInterval(() => {
    if (process.memoryUsage.rss() < LARGE_BYTES) return;
    clearInterval(watch);
    process.getBuiltinModule('node:v8').setFlagsFromString('--heap-growing-percent=40');
  }, WATCH_MS).unref();
}

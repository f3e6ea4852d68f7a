/** Progress and warnings go to standard error, so that standard output holds results alone. */
export function progress(message: string): void {
  console.error(message);
}

/** Columns of text. From `firstNumeric` on they are set flush right. */
export function formatTable(rows: readonly (readonly (string | number)[])[], firstNumeric = 1): string {
  const widths = rows[0].map((_, column) =>
    rows.reduce((width, row) => Math.max(width, String(row[column]).length), 0),
  );
  const pad = (value: string | number, column: number): string => {
    const text = String(value).replace(/\p{Cc}/gu, ' ');
    return column >= firstNumeric ? text.padStart(widths[column]) : text.padEnd(widths[column]);
  };
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** Reports on long work: one line that is redrawn on a terminal, and a line for every tenth elsewhere. */
export function progressMeter(what: string): (done: number, total: number) => void {
  let reportedTenths = -1;
  return (done, total) => {
    const line = `${what}: ${done} of ${total}`;
    const tenths = Math.floor((10 * done) / total);
    if (process.stderr.isTTY) process.stderr.write(`\r${line}${done === total ? '\n' : ''}`);
    else if (tenths > reportedTenths) progress(line);
    reportedTenths = tenths;
  };
}

/** Three significant digits, or `none`. */
export function formatFigure(value: number | null | undefined): string {
  if (value === null || value === undefined) return 'none';
  return String(Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(3)));
}

/** Resolves at the first SIGINT or SIGTERM. `npm start` passes a Ctrl-C on a second time, so only a later one ends the process at once. */
export function untilStopped(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      resolve();
      setTimeout(() => process.off('SIGINT', stop).off('SIGTERM', stop), 1000).unref();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}

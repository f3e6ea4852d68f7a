import { index, pgTable, text, timestamp } from 'drizzle-orm/pg-core';

/** Providers' replies, and the ledgers of unfinished samplings. */
export const cacheEntries = pgTable(
  'cache_entries',
  {
    key: text('key').primaryKey(),
    /** JSON as text, because jsonb refuses some strings that JSON allows. */
    value: text('value').notNull(),
    expiresAt: timestamp('expires_at', { withTimezone: true }).notNull(),
  },
  (table) => [index('cache_entries_expiry').on(table.expiresAt)],
).enableRLS();

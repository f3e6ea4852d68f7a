import { sql } from 'drizzle-orm';
import {
  boolean,
  check,
  customType,
  index,
  integer,
  jsonb,
  pgTable,
  primaryKey,
  text,
  timestamp,
  uuid,
} from 'drizzle-orm/pg-core';
import type { JobError, JobKind, JobProgress, JobResult, JobStatus } from '../../types/jobs.js';

const bytes = customType<{ data: Buffer }>({ dataType: () => 'bytea' });

/** What clients see of a job. pg-boss, in its own schema, holds the queue under the same ids. */
export const jobs = pgTable(
  'jobs',
  {
    id: uuid('id').primaryKey(),
    kind: text('kind').$type<JobKind>().notNull(),
    status: text('status').$type<JobStatus>().notNull().default('queued'),
    regionSlug: text('region_slug'),
    input: jsonb('input'),
    attempts: integer('attempts').notNull().default(0),
    progress: jsonb('progress').$type<JobProgress>(),
    result: jsonb('result').$type<JobResult>(),
    error: jsonb('error').$type<JobError>(),
    /** A change to its region that was asked for later has taken effect, so its summary does not become current. */
    overtaken: boolean('overtaken').notNull().default(false),
    createdAt: timestamp('created_at', { withTimezone: true }).notNull().defaultNow(),
    /** A running job whose worker has not renewed this in time is started again. */
    leasedUntil: timestamp('leased_until', { withTimezone: true }),
    finishedAt: timestamp('finished_at', { withTimezone: true }),
  },
  (table) => [
    index('jobs_status').on(table.status),
    check('jobs_status_known', sql`${table.status} in ('queued', 'running', 'succeeded', 'failed', 'cancelled')`),
  ],
).enableRLS();

export const uploadChunks = pgTable(
  'upload_chunks',
  {
    uploadId: uuid('upload_id').notNull(),
    number: integer('number').notNull(),
    content: bytes('content').notNull(),
    /** Null until a job takes it. */
    jobId: uuid('job_id').references(() => jobs.id, { onDelete: 'cascade' }),
    createdAt: timestamp('created_at', { withTimezone: true }).notNull().defaultNow(),
  },
  (table) => [primaryKey({ columns: [table.uploadId, table.number] }), index('upload_chunks_job').on(table.jobId)],
).enableRLS();

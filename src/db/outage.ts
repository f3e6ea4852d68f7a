import { GeosummlyError } from '../errors.js';

/** Failed sockets, and PostgreSQL's classes "connection exception" and "operator intervention". */
const CODES = /^(ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|08...|57P0.)$/;
/** `pg` gives these no code. */
const MESSAGES =
  /^(Connection terminated|timeout exceeded when trying to connect|Client has encountered a connection error)/;

/** The error to show in place of one that says the database is away; otherwise the error itself. */
export function explainOutage(error: unknown): unknown {
  for (let cause = error; cause instanceof Error && !(cause instanceof GeosummlyError); cause = cause.cause) {
    if (CODES.test(String((cause as { code?: unknown }).code)) || MESSAGES.test(cause.message)) {
      return new GeosummlyError('UNAVAILABLE', 'The database does not answer. Try again shortly.');
    }
  }
  return error;
}

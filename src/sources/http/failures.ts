import { member, parseJson, textOf } from '../json-values.js';
import { ProviderError, type Policy, type Reply } from './request.js';

const TRANSIENT = new Set([408, 425, 429, 500, 502, 503, 504]);
/** Where providers put their explanation. */
const MESSAGE_PATHS = [['message'], ['detail'], ['reason'], ['error', 'message'], ['error', 'description'], ['title']];

/** The error that a reply other than 2xx stands for. */
export function failureOf({ status, headers, text }: Reply, policy: Policy, now: number): ProviderError {
  const body = parseJson(text);
  const said =
    body === undefined
      ? text
          .slice(0, 10_000)
          .replace(/<head>[^]*<\/head>|<[^<>]*>/gi, ' ')
          .trim()
      : MESSAGE_PATHS.map((path) => textOf(member(body, ...path))).find(Boolean);
  const hint =
    status === 401 || status === 403 ? ', so check the key' : status >= 300 && status < 400 ? ', a redirect' : '';
  const asked = askedWait(headers, status, now);
  return new ProviderError(`it answered ${status}${hint}${said ? `: ${said}` : ''}`, {
    status,
    transient: TRANSIENT.has(status),
    waitMs: status === 429 ? (asked ?? policy.throttledMs) : asked,
  });
}

/** `Retry-After` is seconds or a date. X says instead when its window ends. */
function askedWait(headers: Headers, status: number, now: number): number | undefined {
  const after = headers.get('retry-after')?.trim() ?? '';
  const reset = status === 429 ? headers.get('x-rate-limit-reset') : null;
  const wait = /^\d+(\.\d+)?$/.test(after)
    ? Number(after) * 1000
    : (after ? Date.parse(after) : Number(reset ?? NaN) * 1000) - now;
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}

/** The error that a request without a reply stands for. */
export function networkFailure(error: unknown, timeoutMs: number): ProviderError {
  if (error instanceof ProviderError) return error;
  const cause = textOf(member(error, 'cause', 'code') ?? member(error, 'cause', 'message') ?? member(error, 'message'));
  const timedOut = member(error, 'name') === 'TimeoutError';
  const message = timedOut ? `it did not answer within ${timeoutMs / 1000} s` : `the connection failed (${cause})`;
  return new ProviderError(message, { transient: true });
}

/** A 2xx reply's JSON. A proxy's page or a body cut short is a failure that may pass. */
export function jsonOf({ text }: Reply): unknown {
  const value = parseJson(text);
  if (value === undefined) throw new ProviderError('its reply is not JSON, or is cut short', { transient: true });
  return value;
}

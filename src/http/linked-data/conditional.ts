import { createHash } from 'node:crypto';
import { send, type Exchange } from '../route.js';

/** Tags the response with a hash of `content`, and answers 304 if the client has that already. Says whether it did. */
export function answerNotModified({ request, response }: Exchange, content: string): boolean {
  const tag = `"${createHash('sha256').update(content).digest('base64url').slice(0, 22)}"`;
  // The tag is weak because the body may be compressed on its way out.
  response.setHeader('etag', `W/${tag}`).setHeader('cache-control', 'no-cache');
  response.appendHeader('access-control-expose-headers', 'etag');
  const known = request.headers['if-none-match']
    ?.split(',')
    .some((each) => [tag, `W/${tag}`, '*'].includes(each.trim()));
  if (known) response.writeHead(304).end();
  return known ?? false;
}

export function sendTagged(exchange: Exchange, type: string, body: string): void {
  if (!answerNotModified(exchange, type + body)) send(exchange.response, 200, type, body);
}

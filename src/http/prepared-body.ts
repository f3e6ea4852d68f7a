import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { Exchange } from './route.js';

const MIN_COMPRESSED_BYTES = 1024;

/** A body that is sent many times, and so is hashed and compressed once. */
export class PreparedBody {
  private etag?: string;
  private gzipped?: Promise<Buffer>;

  constructor(
    readonly type: string,
    readonly bytes: Buffer,
  ) {}

  /** Answers 200, or 304 if the client has it already. */
  async send({ request, response }: Exchange, cacheControl = 'no-cache'): Promise<void> {
    response.setHeader('cache-control', cacheControl).appendHeader('vary', 'Accept-Encoding');
    if (request.method !== 'POST') {
      this.etag ??= `W/"${createHash('sha1').update(this.bytes).digest('base64url')}"`;
      response.setHeader('etag', this.etag);
      if (request.headers['if-none-match']?.includes(this.etag.slice(2))) return void response.writeHead(304).end();
    }
    let { bytes } = this;
    if (
      bytes.length >= MIN_COMPRESSED_BYTES &&
      /\bgzip\b(?! *; *q=0(\.0*)? *(,|$))/.test(request.headers['accept-encoding'] ?? '')
    ) {
      bytes = await (this.gzipped ??= promisify(gzip)(bytes, { level: 4 }));
      response.setHeader('content-encoding', 'gzip');
    }
    response.writeHead(200, { 'content-type': this.type, 'content-length': bytes.length }).end(bytes);
  }
}

import { memberId, type MemberKey } from '../types/ids.js';

/** Builds the addresses of our things. They are made on output from the configured base, and never stored. */
export class Iris {
  /** Without a final slash. */
  readonly base: string;

  constructor(baseUrl: string) {
    this.base = new URL(baseUrl).href.replace(/\/+$/, '');
  }

  region(slug: string): string {
    return `${this.base}/regions/${encodeURIComponent(slug)}`;
  }

  summary(id: string): string {
    return `${this.base}/summaries/${id}`;
  }

  cluster(key: MemberKey): string {
    return `${this.base}/clusters/${memberId(key)}`;
  }

  venue(key: MemberKey): string {
    return `${this.base}/venues/${memberId(key)}`;
  }

  evaluation(id: string): string {
    return `${this.base}/evaluations/${id}`;
  }

  category(slug: string): string {
    return `${this.base}/categories/${encodeURIComponent(slug)}`;
  }
}

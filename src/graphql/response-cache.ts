import { createHash } from 'node:crypto';
import { getOperationAST, OperationTypeNode, type ExecutionArgs, type ExecutionResult } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';

/** What an entry costs besides its text. */
const ENTRY_BYTES = 200;

/**
 * Caches the answers to queries as text, within `maxBytes`. Every key holds the database's revision, which is read for
 * each request, so a write by any process makes all earlier answers unreachable at once.
 */
export function useResponseCache(maxBytes: number, readRevision: () => Promise<string>): Plugin {
  const cache = new LRUCache<string, string>({
    maxSize: maxBytes,
    sizeCalculation: (text) => 2 * text.length + ENTRY_BYTES,
  });
  const keys = new WeakMap<Request, string>();
  const hits = new WeakSet<Request>();
  const asResult = (text: string): ExecutionResult & { stringify(): string } => ({ data: {}, stringify: () => text });

  return {
    async onParams({ request, params: { query, operationName, variables }, setResult }) {
      const key = createHash('sha256')
        .update(JSON.stringify([await readRevision(), query, operationName, variables]))
        .digest('base64');
      const text = cache.get(key);
      if (text === undefined) {
        keys.set(request, key);
        return;
      }
      hits.add(request);
      setResult(asResult(text));
    },
    onExecute({ args }) {
      const { document, operationName } = args as ExecutionArgs;
      const key = keys.get(args.contextValue.request);
      if (!key || getOperationAST(document, operationName)?.operation !== OperationTypeNode.QUERY) return;
      return {
        onExecuteDone({ result, setResult }) {
          if (Symbol.asyncIterator in result || result.errors) return;
          const text = JSON.stringify(result);
          cache.set(key, text);
          setResult(asResult(text));
        },
      };
    },
    onResponse({ request, response }) {
      if (hits.has(request) || keys.has(request)) response.headers.set('x-cache', hits.has(request) ? 'hit' : 'miss');
    },
  };
}

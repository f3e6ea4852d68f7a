export interface ClientOptions {
  /** The server's public address, without `/graphql`. */
  readonly endpoint: string;
  /** For mutations and private data. */
  readonly token?: string;
  readonly fetch?: typeof fetch;
  /** Hears of each region or category that matched nothing. By default they go to `console.warn`. */
  readonly onWarning?: (warning: Warning) => void;
}

/** A value that matched nothing, which is why an answer is empty. */
export interface Warning {
  readonly code: string;
  readonly message: string;
  readonly value: string;
  /** Slugs to try instead, nearest first. */
  readonly suggestions: readonly string[];
}

const logWarning = ({ message }: Warning): void => console.warn(`geosummly: ${message}`);

export interface RequestOptions {
  readonly signal?: AbortSignal;
}

/** A refusal by the server. `code` is one of the API's stable codes, or `HTTP_<status>`. */
export class ApiError extends Error {
  override readonly name = 'ApiError';

  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

interface GraphqlReply {
  data?: unknown;
  extensions?: { warnings?: Warning[] };
  errors?: { message: string; extensions?: { code?: string } }[];
}

/** The server's routes over `fetch`. */
export class Transport {
  readonly endpoint: string;

  constructor(private readonly options: ClientOptions) {
    this.endpoint = options.endpoint.replace(/(\/graphql)?\/*$/, '');
  }

  /** Files and blobs anywhere in `variables` are sent as uploads. */
  async graphql(query: string, variables: object = {}, { signal }: RequestOptions = {}): Promise<unknown> {
    const files = new Map<string, Blob>();
    const operations = JSON.stringify({ query, variables: withoutFiles(variables, 'variables', files) });
    const headers = { accept: 'application/json', ...(files.size === 0 && { 'content-type': 'application/json' }) };
    const response = await this.send('/graphql', {
      method: 'POST',
      headers,
      body: files.size === 0 ? operations : multipart(operations, files),
      signal,
    });
    if (!response.headers.get('content-type')?.includes('json')) throw await refusal(response);
    const { data, errors, extensions } = (await response.json()) as GraphqlReply;
    const { onWarning = logWarning } = this.options;
    for (const warning of extensions?.warnings ?? []) onWarning(warning);
    if (errors)
      throw new ApiError(errors[0].extensions?.code ?? 'BAD_INPUT', errors.map(({ message }) => message).join('\n'));
    return data;
  }

  /** A successful response of any other route. */
  async request(path: string, init: RequestInit & { headers?: Record<string, string> }): Promise<Response> {
    const response = await this.send(path, init);
    if (!response.ok) throw await refusal(response);
    return response;
  }

  private send(path: string, init: RequestInit & { headers?: Record<string, string> }): Promise<Response> {
    const { token, fetch: send = fetch } = this.options;
    return send(this.endpoint + path, {
      ...init,
      headers: { ...init.headers, ...(token && { authorization: `Bearer ${token}` }) },
    });
  }
}

async function refusal(response: Response): Promise<ApiError> {
  return new ApiError(`HTTP_${response.status}`, (await response.text()).trim().slice(0, 1000) || response.statusText);
}

/** Puts null in place of each file, and the file into `files` under its path, such as `variables.files.0`. */
function withoutFiles(value: unknown, path: string, files: Map<string, Blob>): unknown {
  if (value instanceof Blob) {
    files.set(path, value);
    return null;
  }
  if (Array.isArray(value)) return value.map((item, i) => withoutFiles(item, `${path}.${i}`, files));
  if (typeof value !== 'object' || value === null || 'toJSON' in value) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, withoutFiles(item, `${path}.${key}`, files)]),
  );
}

function multipart(operations: string, files: ReadonlyMap<string, Blob>): FormData {
  const form = new FormData();
  form.set('operations', operations);
  form.set('map', JSON.stringify(Object.fromEntries([...files.keys()].map((path, i) => [i, [path]]))));
  [...files.values()].forEach((file, i) => form.set(String(i), file));
  return form;
}

import { Agent, request } from 'node:http';

/** Posts one query from several connections for some seconds, and returns each request's milliseconds. */
export async function load(url: string, query: string, connections: number, seconds: number, until?: () => boolean) {
  const agent = new Agent({ keepAlive: true });
  const body = JSON.stringify({ query });
  const post = () =>
    new Promise<void>((resolve, reject) => {
      request(
        `${url}/graphql`,
        { method: 'POST', agent, headers: { 'content-type': 'application/json' } },
        (response) => {
          response.once('data', (start: Buffer) => {
            if (start.toString('latin1', 0, 9) !== '{"data":{')
              reject(new Error(`Unexpected answer: ${start.subarray(0, 300)}`));
          });
          response.on('end', resolve).resume();
        },
      )
        .on('error', reject)
        .end(body);
    });

  const times: number[] = [];
  const start = performance.now();
  await Promise.all(
    Array.from({ length: connections }, async () => {
      for (let sent = start; sent - start < 1000 * seconds && !until?.(); sent = performance.now()) {
        await post();
        times.push(performance.now() - sent);
      }
    }),
  );
  agent.destroy();
  return { times, perSecond: (1000 * times.length) / (performance.now() - start) };
}

import { once } from 'node:events';
import { get } from 'node:http';
import { expect, test } from 'vitest';
import { scratchFolder, serve, sigmapad } from '../support/command.ts';

const { write } = scratchFolder();

/** Unlike `fetch`, this sends the path and the host as they are given. */
async function statusOf({ hostname, port }, path, headers = {}) {
  const [response] = await once(get({ hostname, port, path, headers }), 'response');
  response.resume();
  return response.statusCode;
}

test('serves the app on 127.0.0.1, with the notebook as it is now on disk', async () => {
  const address = await serve([write('my plant.md', '# Old')]);
  expect([address.hostname, address.search]).toEqual(['127.0.0.1', '?file=my%20plant.md']);
  const page = await fetch(address.origin);
  expect(page.url).toBe(address.href);
  const [, script] = /src="(.*?\.js)"/.exec(await page.text());
  expect((await fetch(new URL(script, address))).headers.get('content-type')).toMatch(/javascript/);
  write('my plant.md', '# New');
  expect(await (await fetch(new URL('file/my%20plant.md', address))).text()).toBe('# New');
});

test('serves nothing else, to no other name, and takes no writes', async () => {
  write('private.md', '# Private');
  const address = await serve([write('public.md', '# Public')]);
  for (const path of [
    '/file/private.md',
    '/file/',
    '/../cli/sigmapad.js',
    '/..%2f..%2fpackage.json',
    '/%',
  ]) {
    expect(await statusOf(address, path), path).toBe(404);
  }
  expect(await statusOf(address, '/file/public.md', { host: 'localhost.example.org' })).toBe(403);
  expect(await statusOf(address, '/file/public.md', { host: `localhost:${address.port}` })).toBe(
    200,
  );
  expect((await fetch(new URL('file/public.md', address), { method: 'PUT' })).status).toBe(405);
});

test('a port in use, a bad port and a missing notebook are bad usage', async () => {
  const { port } = await serve();
  for (const [args, message] of [
    [['--port', port], /in use/],
    [['--port', 'eighty'], /whole number/],
    [['absent.md'], /no such file/],
  ]) {
    expect(sigmapad(args)).toMatchObject({ exit: 2, stderr: expect.stringMatching(message) });
  }
});

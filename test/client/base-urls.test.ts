import { createClient, endpoint } from 'embody/client';
import { answering, rejectionOf, serve } from './server';

const credentials = {
  auth: { bearer: 'token', apiKey: { query: 'key', value: 'secret' } },
  headers: { 'x-tenant': 'acme', 'accept-language': 'de' },
};

test('an endpoint’s own baseUrl may be relative, and then has the credentials', async () => {
  const { api, requests } = await serve(undefined, credentials);
  await api.call(endpoint('GET', '/files', { baseUrl: '/v2' }));
  expect(requests[0]).toMatchObject({
    url: '/v2/files?key=secret',
    headers: { authorization: 'Bearer token', 'x-tenant': 'acme' },
  });
});

test('another origin gets no credentials, and its 401 says how to send them', async () => {
  const uploads = await serve(answering(401, '{}'));
  const { api } = await serve(undefined, credentials);
  const upload = endpoint('POST', '/files', { baseUrl: uploads.baseUrl });
  const error = await rejectionOf(api.call(upload));
  const [{ url, headers }] = uploads.requests;
  expect([url, headers.authorization, headers['x-tenant']]).toEqual([
    '/files',
    undefined,
    undefined,
  ]);
  expect(headers['accept-language']).toBe('de');
  expect(error.message).toContain(`trustedOrigins: ['${uploads.baseUrl}']`);
});

test('an origin among trustedOrigins gets them', async () => {
  const uploads = await serve();
  const { api } = await serve(undefined, { ...credentials, trustedOrigins: [uploads.baseUrl] });
  await api.call(endpoint('POST', '/files', { baseUrl: `${uploads.baseUrl}/v1` }));
  expect(uploads.requests[0]).toMatchObject({
    url: '/v1/files?key=secret',
    headers: { authorization: 'Bearer token', 'x-tenant': 'acme' },
  });
});

test.each(['ftp://example.com', 'https://a:b@example.com', 'https://{region}.example.com'])(
  'an endpoint’s baseUrl cannot be %s',
  async (baseUrl) => {
    const fetch = async () => new Response();
    const api = createClient({ baseUrl: 'https://example.com', fetch });
    await expect(api.call(endpoint('GET', '/', { baseUrl }))).rejects.toThrow(
      'its baseUrl must be',
    );
  },
);

test.each(['https://example.com', ['example.com']])('trustedOrigins cannot be %j', (given: any) => {
  expect(() => createClient({ baseUrl: 'https://example.com', trustedOrigins: given })).toThrow(
    'trustedOrigins must be a list',
  );
});

import webhooks from '@octokit/webhooks-examples';
import { GeoJSON, GeometryCollection, Point } from '../../examples/models/geojson';
import {
  AnyIssueEvent,
  AnyPullRequestEvent,
  IssueLabelled,
  PullRequestAssigned,
  PushEvent,
  Repository,
} from '../../examples/models/github';
import { deepFreeze, issuesOf, mapper } from '../support/mapper';

const DATE_KEY = /(_at|^timestamp)$/;

/** With each date as its instant, since a Date has one spelling and GitHub has three. */
const byInstant = (json: unknown) =>
  JSON.parse(JSON.stringify(json), (key, value) =>
    DATE_KEY.test(key) && value
      ? new Date(typeof value === 'number' ? value * 1000 : value).getTime()
      : value,
  );

describe.each<[string, any, any]>([
  ['issues', AnyIssueEvent, IssueLabelled],
  ['push', PushEvent, PushEvent],
  ['pull_request', AnyPullRequestEvent, PullRequestAssigned],
])('GitHub’s %s examples', (name, type, special) => {
  const examples = deepFreeze(webhooks.find((event) => event.name === name)!.examples);

  test('become instances and come back', () => {
    const events: any[] = mapper.fromJSON([type], examples);
    expect(events.some((event) => event instanceof special)).toBe(true);
    for (const { repository } of events) {
      expect(repository).toBeInstanceOf(Repository);
      expect(repository).toMatchObject({ createdAt: expect.any(Date), htmlUrl: expect.any(URL) });
    }
    expect(byInstant(mapper.toJSON(events))).toEqual(byInstant(examples));
  });

  test('come back to the letter under lossless', () => {
    const text = JSON.stringify(examples);
    expect(mapper.stringify(mapper.parse([type], text, { lossless: true }))).toBe(text);
  });
});

test('GeoJSON has tagged and recursive geometries', () => {
  const point = { type: 'Point', coordinates: [13.4, 52.5], accuracy: 3 };
  const geometry = {
    type: 'GeometryCollection',
    geometries: [{ type: 'GeometryCollection', geometries: [point] }],
  };
  const features = [
    { type: 'Feature', id: 1, geometry, properties: null },
    { type: 'Feature', geometry: null, properties: { name: 'nowhere' } },
  ];
  const json = { type: 'FeatureCollection', features };
  const collection: any = mapper.fromJSON(GeoJSON, json);
  expect(collection.features[0].geometry).toBeInstanceOf(GeometryCollection);
  expect(collection.features[0].geometry.geometries[0].geometries[0]).toBeInstanceOf(Point);
  expect(mapper.toJSON(collection)).toEqual(json);
  expect(issuesOf(() => mapper.fromJSON(GeoJSON, { ...point, coordinates: [1] }))).toEqual([
    'constraint at $.coordinates',
  ]);
});

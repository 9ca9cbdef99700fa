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

/** A Date has one spelling where GitHub has three, and a URL's normal form depends on the runtime. */
function normalized(key: string, value: any) {
  if (DATE_KEY.test(key) && value) {
    return new Date(typeof value === 'number' ? value * 1000 : value).getTime();
  }
  return typeof value === 'string' && value.startsWith('https://') ? new URL(value).href : value;
}

const byMeaning = (json: unknown) => JSON.parse(JSON.stringify(json), normalized);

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
    expect(byMeaning(mapper.toJSON(events))).toEqual(byMeaning(examples));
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

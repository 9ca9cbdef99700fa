import { deepEqual, equal, ok } from 'node:assert/strict';
import { test } from 'node:test';
import Anthropic from '@anthropic-ai/sdk';
import { asSchema } from 'ai';
import { Ajv } from 'ajv';
import OpenAI from 'openai';
import { Meeting, type Plan, Reminder } from './answer.js';
import * as anthropic from './anthropic.js';
import * as openai from './openai.js';
import { forAnthropic, forOpenAI, forVercel } from './tools.js';

const meeting = { startsAt: '2030-01-02T10:00:00Z', room: null };
const answer = {
  steps: [
    { kind: 'meeting', ...meeting },
    { kind: 'reminder', text: 'Tea' },
  ],
};

function assertAllows(schema: unknown, value: unknown): void {
  // The SDKs ask for different drafts, which agree on every keyword of the subset.
  const ajv = new Ajv({ strict: false, validateFormats: false, validateSchema: false });
  ok(ajv.validate(schema as object, value), ajv.errorsText());
  ok(!ajv.validate(schema as object, {}));
}

/** The options of a client that sends nothing. `respond` stands in for the service. */
const offline = (respond: (request: any) => object) => ({
  apiKey: 'none',
  baseURL: 'http://127.0.0.1',
  maxRetries: 0,
  fetch: async (_: unknown, init?: RequestInit) =>
    Response.json(respond(JSON.parse(init!.body as string))),
});

function assertPlan(plan: Plan | null): void {
  const [first, second] = plan!.steps;
  ok(first instanceof Meeting && second instanceof Reminder);
  deepEqual(
    [first.startsAt, first.room, second.text],
    [new Date(meeting.startsAt), undefined, 'Tea'],
  );
}

test('Anthropic’s structured output', async () => {
  const client = new Anthropic(
    offline((request) => {
      assertAllows(request.output_config.format.schema, answer);
      return { content: [{ type: 'text', text: JSON.stringify(answer) }] };
    }),
  );
  assertPlan(await anthropic.plan(client, 'a-model', 'Plan my day'));
});

test('OpenAI’s structured output', async () => {
  const client = new OpenAI(
    offline((request) => {
      assertAllows(request.text.format.schema, answer);
      const content = [{ type: 'output_text', text: JSON.stringify(answer) }];
      return { object: 'response', status: 'completed', output: [{ type: 'message', content }] };
    }),
  );
  assertPlan(await openai.plan(client, 'a-model', 'Plan my day'));
});

test('each SDK’s tool', async () => {
  assertAllows((forAnthropic as any).input_schema, meeting);
  equal(await forAnthropic.run(forAnthropic.parse(meeting)), 'Booked for 2030');

  assertAllows(forOpenAI.function.parameters, meeting);
  equal(
    await forOpenAI.$callback!(forOpenAI.$parseRaw(JSON.stringify(meeting))),
    'Booked for 2030',
  );

  const schema = asSchema(forVercel.inputSchema);
  assertAllows(await schema.jsonSchema, meeting);
  const parsed = await schema.validate!(meeting);
  ok(parsed.success);
  equal(
    await forVercel.execute!(parsed.value, { toolCallId: '1', messages: [] }),
    'Booked for 2030',
  );
});

import 'reflect-metadata';
import { type INestApplication, Module, type ModuleMetadata } from '@nestjs/common';
import * as common from '@nestjs/common';
import { NestFactory } from '@nestjs/core';

export const isNest12 = 'StandardSchemaSerializerInterceptor' in common;

export async function createApp(metadata: ModuleMetadata): Promise<INestApplication> {
  class App {}
  Module(metadata)(App);
  const options = { logger: false as const, abortOnError: false };
  if (process.env.PLATFORM !== 'fastify') return NestFactory.create(App, options);
  const platform = '@nestjs/platform-fastify';
  const { FastifyAdapter } = await import(platform);
  return NestFactory.create(App, new FastifyAdapter(), options);
}

export type Send = (path: string, json?: unknown) => Promise<[status: number, body: any]>;

/** Runs `use` against a service on loopback. With JSON a request is a POST. */
export async function serve(
  metadata: ModuleMetadata,
  configure: (app: INestApplication) => unknown,
  use: (send: Send, origin: string) => Promise<void>,
) {
  const app = await createApp(metadata);
  configure(app);
  await app.listen(0, '127.0.0.1');
  const origin = await app.getUrl();
  const send: Send = async (path, json) => {
    const post = { method: 'POST', headers: { 'content-type': 'application/json' } };
    const request = json === undefined ? {} : { ...post, body: JSON.stringify(json) };
    const response = await fetch(origin + path, request);
    const text = await response.text();
    const isOneValue =
      text !== '' && response.headers.get('content-type')?.startsWith('application/json;');
    return [response.status, isOneValue ? JSON.parse(text) : text];
  };
  try {
    await use(send, origin);
  } finally {
    app.getHttpServer().closeAllConnections();
    await app.close();
  }
}

import { TestBed } from '@angular/core/testing';
import { Outbox, OutboxEvent, withOutbox } from 'ngx-entity-storage';
import { answer, settle, startBare, widgetService } from '../../http/spec-support/widget-app';

/** Starts an application that has the outbox, but no service yet. */
export function startOutbox(options: Parameters<typeof startBare>[0] = {}) {
  const { features = [], outbox: outboxOptions } = Object(options);
  const app = startBare({ ...options, features: [withOutbox(outboxOptions), ...features] });
  const outbox = TestBed.inject(Outbox);
  const events: OutboxEvent[] = [];
  outbox.events$.subscribe((event) => events.push(event));

  /** The requests that have left since this was last asked. */
  async function requests() {
    await settle();
    return app.http.match(() => true);
  }

  /** Answers the one request that has left, and gives what was in it. */
  async function respond(status: number, body?: unknown, headers = {}) {
    await settle();
    const request = app.http.expectOne(() => true);
    answer(request, status, body, headers);
    await settle();
    const { method, urlWithParams: url, body: sent, headers: sentHeaders } = request.request;
    const [key, ifMatch] = ['Idempotency-Key', 'If-Match'].map((name) => sentHeaders.get(name));
    return { method, url, body: sent, key, ifMatch };
  }

  return { ...app, outbox, events, requests, respond };
}

export function startOutboxApp(options: Parameters<typeof startBare>[0] = {}) {
  return { ...startOutbox(options), ...widgetService(options['api'], options['store']) };
}

export type OutboxApp = ReturnType<typeof startOutboxApp>;

import type { Listener, OpenSchema, SchemaOptions } from '@pannier/database';
import type { FastifyInstance } from 'fastify';
import type { SettingsOf } from '../settings/read-settings.js';
import type { databaseSettings } from '../settings/service-settings.js';

/** Opens a service's database, which then decides its readiness, and closes with it. */
export async function attachDatabase<Tables>(
  app: FastifyInstance,
  settings: SettingsOf<typeof databaseSettings>,
  open: (options: SchemaOptions) => Promise<OpenSchema<Tables>>,
): Promise<OpenSchema<Tables> & { listener: Listener }> {
  const opened = await open({
    databaseUrl: settings.DATABASE_URL,
    currency: settings.PANNIER_CURRENCY,
    demo: settings.PANNIER_DEMO,
    maxConnections: settings.PANNIER_DATABASE_CONNECTIONS,
    timeoutMs: settings.PANNIER_DATABASE_TIMEOUT_MS,
    onError: (err) => app.log.warn({ err }, 'lost a database connection'),
  });
  app.service.checkReady = () => opened.database.ping();
  // These hooks run last to first, so whatever uses the database closes before it.
  app.addHook('onClose', () => opened.database.close());

  const listener = await opened.database.createListener((err) =>
    app.log.warn({ err }, 'lost the notification connection'),
  );
  app.addHook('onClose', () => listener.close());
  return { ...opened, listener };
}

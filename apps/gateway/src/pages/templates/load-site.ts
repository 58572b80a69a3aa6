import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { SettingsError } from '@pannier/graphql-server';
import type { FastifyBaseLogger } from 'fastify';
import { type GraphQLSchema, Kind } from 'graphql';
import type { Liquid } from 'liquidjs';
import { storefrontFolder } from '../../storefront/index.js';
import { checkReads } from './check-reads.js';
import { createLiquid } from './create-liquid.js';
import { compileQuery, type PageQuery } from './page-query.js';
import { readTemplates, type Template, TemplateError } from './template.js';

export interface Page extends Template {
  readonly route: string;
  readonly query: PageQuery | undefined;
}

export interface Site {
  /** The shop's own folder, if it has one, and then the built-in one. */
  readonly folders: readonly string[];
  readonly liquid: Liquid;
  readonly pages: readonly Page[];
}

/** Lays the shop's own templates over the built-in ones, and checks them against the schema. */
export async function loadSite(
  pagesDir: string | undefined,
  schema: GraphQLSchema,
  log: FastifyBaseLogger,
): Promise<Site> {
  const ownFolder = pagesDir && findFolder(pagesDir);
  const folders = ownFolder ? [ownFolder, storefrontFolder] : [storefrontFolder];
  const liquid = createLiquid(folders);

  const own = ownFolder ? await readTemplates(liquid, ownFolder) : [];
  const builtIn = fitToSchema(await readTemplates(liquid, storefrontFolder), schema, log);
  const kept = builtIn.filter((template) => !own.some((other) => replaces(other, template)));
  return { folders, liquid, pages: compilePages([...kept, ...own], schema) };
}

function findFolder(pagesDir: string): string {
  const folder = resolve(pagesDir);
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return folder;
  throw new SettingsError(`PANNIER_PAGES_DIR is not valid. There is no folder ${folder}.`);
}

/** A team's own supergraph need not be a shop's, and the gateway must serve it all the same. */
function fitToSchema(
  builtIn: Template[],
  schema: GraphQLSchema,
  log: FastifyBaseLogger,
): Template[] {
  try {
    compilePages(builtIn, schema);
    return builtIn;
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    log.warn({ reason: error.reason }, 'the built-in pages do not fit the schema and are left out');
    return builtIn.filter((template) => !hasRoute(template));
  }
}

function replaces(own: Template, builtIn: Template): boolean {
  // `/p/:id` and `/p/:productId` are one route.
  const shape = (route: string): string => route.replace(/:\w+/g, ':');
  if (own.name === builtIn.name) return true;
  return hasRoute(own) && hasRoute(builtIn) && shape(own.route) === shape(builtIn.route);
}

function compilePages(templates: readonly Template[], schema: GraphQLSchema): Page[] {
  const partials = templates.filter((template) => !hasRoute(template));
  for (const { path, definitions } of partials) {
    if (definitions.some(({ kind }) => kind !== Kind.FRAGMENT_DEFINITION)) {
      throw new TemplateError(path, 'It has a query but no route, such as {% route "/about" %}.');
    }
  }
  return templates.filter(hasRoute).map((template) => {
    const query = compileQuery(template, partials, schema);
    checkReads(template, query);
    return { ...template, query };
  });
}

function hasRoute(template: Template): template is Template & { route: string } {
  return template.route !== undefined;
}

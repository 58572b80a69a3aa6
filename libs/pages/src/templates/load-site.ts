import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { refuse, SettingsError } from '@pannier/graphql-server';
import type { FastifyBaseLogger } from 'fastify';
import { type GraphQLSchema, Kind } from 'graphql';
import type { Liquid } from 'liquidjs';
import type { FormValues, Theme, Visit } from '../theme.js';
import { checkReads } from './check-reads.js';
import { createLiquid } from './create-liquid.js';
import { compileQuery, type PageQuery } from './page-query.js';
import { isSameRoute } from './routes.js';
import { readTemplates, type Template, TemplateError } from './template.js';

export interface Page extends Template {
  readonly route: string;
  readonly query: PageQuery | undefined;
  /** Under an alias, gives the parameters of the page's own route. */
  readonly resolveParams?: (visit: Visit, params: FormValues) => Promise<FormValues>;
}

export interface Site {
  /** The operator's folder, if there is one, and then the built-in one. */
  readonly folders: readonly string[];
  readonly liquid: Liquid;
  readonly pages: readonly Page[];
  /** Without its actions and `prepare`, if it does not fit the schema. */
  readonly theme: Theme;
}

interface SiteOptions {
  readonly theme: Theme;
  readonly schema: GraphQLSchema;
  readonly log: FastifyBaseLogger;
}

/** Lays the operator's templates over the built-in ones, and checks them against the schema. */
export async function loadSite(pagesDir: string | undefined, options: SiteOptions): Promise<Site> {
  const { theme } = options;
  const ownFolder = pagesDir && findFolder(pagesDir);
  const folders = ownFolder ? [ownFolder, theme.folder] : [theme.folder];
  const liquid = createLiquid(folders, theme.filters);

  const own = ownFolder ? await readTemplates(liquid, ownFolder) : [];
  const builtIn = await readTemplates(liquid, theme.folder);
  const fits = fitsSchema(builtIn, options);
  const kept = builtIn
    .filter((template) => fits || !hasRoute(template))
    .filter((template) => !own.some((other) => replaces(other, template)));
  const pages = compilePages([...kept, ...own], options);
  if (fits) return { folders, liquid, theme, pages: [...pages, ...findAliases(pages, theme)] };
  return { folders, liquid, pages, theme: { ...theme, actions: {}, prepare: undefined } };
}

function findFolder(pagesDir: string): string {
  const folder = resolve(pagesDir);
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return folder;
  throw new SettingsError(`PANNIER_PAGES_DIR is not valid. There is no folder ${folder}.`);
}

/** A team's own supergraph need not fit the theme, and the gateway must serve it all the same. */
function fitsSchema(builtIn: Template[], options: SiteOptions): boolean {
  try {
    compilePages(builtIn, options);
    return true;
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    options.log.warn(
      { reason: error.reason },
      'the built-in pages do not fit the schema and are left out',
    );
    return false;
  }
}

function replaces(own: Template, builtIn: Template): boolean {
  if (own.name === builtIn.name) return true;
  return hasRoute(own) && hasRoute(builtIn) && isSameRoute(own.route, builtIn.route);
}

/** An alias gives way to a page that has its route, even as a wildcard. */
function findAliases(pages: readonly Page[], { aliases = [] }: Theme): Page[] {
  return aliases.flatMap(({ route, target, resolve }) => {
    const page = pages.find((one) => isSameRoute(one.route, target));
    if (!page || pages.some((one) => isSameRoute(one.route.replace(/\*$/, ':rest'), route)))
      return [];
    const [, name = ''] = /:(\w+)/.exec(page.route) ?? [];
    async function resolveParams(visit: Visit, params: FormValues): Promise<FormValues> {
      const value = await resolve(visit, params);
      if (value === undefined) throw refuse('NOT_FOUND', 'There is nothing at this address.');
      return { [name]: value };
    }
    return { ...page, route, resolveParams };
  });
}

function compilePages(templates: readonly Template[], { schema, theme }: SiteOptions): Page[] {
  const partials = templates.filter((template) => !hasRoute(template));
  for (const { path, definitions } of partials) {
    if (definitions.some(({ kind }) => kind !== Kind.FRAGMENT_DEFINITION)) {
      throw new TemplateError(path, 'It has a query but no route, such as {% route "/about" %}.');
    }
  }
  return templates.filter(hasRoute).map((template) => {
    const query = compileQuery(template, partials, schema, theme.personalTypes);
    checkReads(template, query, theme.sharedField.name);
    return { ...template, query };
  });
}

function hasRoute(template: Template): template is Template & { route: string } {
  return template.route !== undefined;
}

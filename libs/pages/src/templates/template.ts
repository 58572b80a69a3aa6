import { readdir, readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { SettingsError } from '@pannier/graphql-server';
import { type DefinitionNode, GraphQLError } from 'graphql';
import { type Liquid, type Template as LiquidNode, toValueSync, type Variable } from 'liquidjs';
import { ContentTypeTag, inferContentType } from './content-type.js';
import { QueryTag, RouteTag } from './tags.js';

/** One `.liquid` file: a page when it has a route, and otherwise a layout or a partial. */
export interface Template {
  /** Its path within its folder, by which the operator's template replaces a built-in one. */
  readonly name: string;
  readonly path: string;
  readonly nodes: LiquidNode[];
  readonly route: string | undefined;
  readonly contentType: string;
  /** The GraphQL that it holds. */
  readonly definitions: readonly DefinitionNode[];
  /** Whether it can do without the root fields that a visitor is refused. */
  readonly isLenient: boolean;
  /** What it reads without having assigned it, such as `product.title`. */
  readonly reads: readonly Variable[];
}

export class TemplateError extends SettingsError {
  constructor(
    path: string,
    readonly reason: string,
    line?: number,
  ) {
    super(`The template ${path}${line === undefined ? '' : `:${line}`} is not valid. ${reason}`);
  }

  /** The error may lie in a fragment, and so in another file than the page at `path`. */
  static fromGraphQL(path: string, { source, message, locations }: GraphQLError): TemplateError {
    return new TemplateError(source?.name ?? path, message, locations?.[0]?.line);
  }
}

export async function readTemplates(liquid: Liquid, folder: string): Promise<Template[]> {
  const names = (await readdir(folder, { recursive: true })).filter(isTemplateName).sort();
  return Promise.all(names.map((name) => readTemplate(liquid, name, join(folder, name))));
}

/** Hidden files are an editor's, and hidden folders hold the copies behind a mounted volume. */
function isTemplateName(name: string): boolean {
  return name.endsWith('.liquid') && !name.startsWith('.') && !basename(name).startsWith('.');
}

async function readTemplate(liquid: Liquid, name: string, path: string): Promise<Template> {
  try {
    const nodes = liquid.parse(await readFile(path, 'utf8'), path);
    const tags = [...descend(nodes)];
    const routes = tags.filter((tag) => tag instanceof RouteTag);
    const queries = tags.filter((tag) => tag instanceof QueryTag);
    if (routes.length > 1) throw new Error('It has more than one route.');
    const route = routes[0]?.route;
    const types = tags.filter((tag) => tag instanceof ContentTypeTag);
    if (types.length > routes.length)
      throw new Error('Only a page has a content type, and only one.');

    // The analysis follows layouts and partials, and so it also finds those that are missing.
    const { globals } = liquid.analyzeSync(nodes);
    return {
      name,
      path,
      nodes,
      route,
      contentType: types[0]?.type ?? inferContentType(route ?? ''),
      definitions: queries.flatMap((tag) => tag.parse().definitions),
      isLenient: queries.some((tag) => tag.isLenient),
      reads: Object.values(globals)
        .flat()
        .filter(({ location }) => location.file === path),
    };
  } catch (error) {
    if (error instanceof GraphQLError) throw TemplateError.fromGraphQL(path, error);
    throw new TemplateError(path, (error as Error).message);
  }
}

function* descend(nodes: LiquidNode[]): Generator<LiquidNode> {
  for (const node of nodes) {
    yield node;
    if (node.children) yield* descend(toValueSync(node.children(false, true)));
  }
}

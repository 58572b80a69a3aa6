import type { Liquid } from 'liquidjs';

/** The built-in templates, and all that pages know of the schema which they are written for. */
export interface Theme {
  readonly folder: string;
  readonly filters: Readonly<Record<string, Parameters<Liquid['registerFilter']>[1]>>;
  /** A page that selects one of these types is for one visitor, and no cache may keep it. */
  readonly personalTypes: readonly string[];
  /** A root field that every template can read, and a query that selects it. */
  readonly sharedField: { readonly name: string; readonly query: string };
  /** What a form can ask for by its field `_action`, when it is posted to any page. */
  readonly actions?: Readonly<Record<string, Action>>;
  readonly aliases?: readonly Alias[];
  /** Runs before a page that has these variables. What it gives takes the place of cookies. */
  readonly prepare?: (visit: Visit, variables: readonly string[]) => Promise<FormValues>;
  /** What earlier requests left for a page whose variables have these values. */
  readonly recall?: (visit: Visit, variables: Readonly<Record<string, unknown>>) => Recalled;
}

export interface Recalled {
  /** Typed into a form, and saved nowhere else. A template finds them in `form.values`. */
  readonly values?: FormValues | undefined;
  /** A template's `request.notice`. */
  readonly notice?: string | undefined;
}

/** One request for a page, as a theme's code sees it. */
export interface Visit {
  /** The path and the query string. */
  readonly url: string;
  readonly isSignedIn: boolean;
  /** Runs a query or a mutation as the visitor. Rejects with its first error. */
  readonly run: <Data>(query: string, variables?: Record<string, unknown>) => Promise<Data>;
  /** `language` is the cookie `pannier_language` of this shop, as last written. */
  readonly readCookie: (name: string) => string | undefined;
  /** For 30 days, and open to the page's scripts. */
  readonly writeCookie: (name: string, value: string) => void;
}

/** Of several fields with one name, the last counts. */
export type FormValues = Record<string, string | undefined>;

/** Rejects with a `GraphQLError` to have the page shown again with that as `form.error`. */
export type Action = (visit: Visit, values: FormValues) => Promise<ActionResult>;

export interface ActionResult {
  /** Where the visitor goes next. Without it, the page is shown again with what was typed. */
  readonly location?: string;
  /** For a script that sent the form. */
  readonly data?: unknown;
}

/** A second route to a page that has one parameter, be it the theme's page or the operator's. */
export interface Alias {
  readonly route: string;
  readonly target: string;
  /** From the parameters of `route` to that of `target`, if there is such a page. */
  readonly resolve: (visit: Visit, params: FormValues) => Promise<string | undefined>;
}

import {
  type Context,
  evalQuotedToken,
  type Liquid,
  Tag,
  type TagToken,
  type TopLevelToken,
  TypeGuards,
} from 'liquidjs';

/** The origins that a page allows, by the directive of the content security policy. */
export type AllowedOrigins = Map<string, Set<string>>;

/** Where a render's globals gather them. Only globals reach a partial that `render` calls. */
export const ALLOWED_ORIGINS = Symbol('allowed origins');

const DIRECTIVES = new Map([
  ['script', 'script-src'],
  ['style', 'style-src'],
  ['font', 'font-src'],
  ['media', 'media-src'],
  ['frame', 'frame-src'],
  ['connect', 'connect-src'],
  ['form', 'form-action'],
]);

const ORIGIN = /^(https?|wss?):\/\/(\*\.)?[a-z\d-]+(\.[a-z\d-]+)*(:\d{1,5})?$/i;

const EXAMPLE = '{% allow script: "https://js.example.com" %}';

/** Widens the policy of a page that renders it. Literals alone keep visitors' text out of that. */
export class AllowTag extends Tag {
  readonly #sources: (readonly [directive: string, origin: string])[];

  constructor(token: TagToken, rest: TopLevelToken[], liquid: Liquid) {
    super(token, rest, liquid);
    this.#sources = this.tokenizer.readHashes().map(({ name: { content: kind }, value }) => {
      const directive = DIRECTIVES.get(kind);
      if (!directive) {
        throw new Error(`{% allow %} takes ${[...DIRECTIVES.keys()].join(', ')}, not "${kind}"`);
      }
      const origin = TypeGuards.isQuotedToken(value) ? evalQuotedToken(value) : '';
      if (!ORIGIN.test(origin)) {
        throw new Error(`"${kind}" should be one quoted origin with no path, as in ${EXAMPLE}`);
      }
      return [directive, origin];
    });
    if (this.#sources.length === 0 || !this.tokenizer.end()) {
      throw new Error(`{% allow %} should hold only names and origins, as in ${EXAMPLE}`);
    }
  }

  render({ globals }: Context): void {
    const allowed = (globals as { [ALLOWED_ORIGINS]: AllowedOrigins })[ALLOWED_ORIGINS];
    for (const [directive, origin] of this.#sources) {
      allowed.set(directive, (allowed.get(directive) ?? new Set<string>()).add(origin));
    }
  }
}

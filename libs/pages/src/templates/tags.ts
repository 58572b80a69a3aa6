import { refuse } from '@pannier/graphql-server';
import { type DocumentNode, parse, Source } from 'graphql';
import {
  type Arguments,
  type Context,
  evalQuotedToken,
  isFalsy,
  type Liquid,
  Tag,
  type TagToken,
  toValue,
  type TopLevelToken,
  TypeGuards,
  Value,
} from 'liquidjs';

/** `{% route "/p/:id" %}` makes a template a page. */
export class RouteTag extends Tag {
  readonly route: string;

  constructor(token: TagToken, rest: TopLevelToken[], liquid: Liquid) {
    super(token, rest, liquid);
    const quoted = this.tokenizer.readQuoted();
    this.route = quoted ? evalQuotedToken(quoted) : '';
    if (!this.route.startsWith('/')) {
      throw new Error('A route should be a quoted path, as in {% route "/p/:id" %}');
    }
  }

  render(): void {}
}

/** `{% query %}…{% endquery %}` holds a page's query, or a partial's fragments. */
export class QueryTag extends Tag {
  /** With `{% query lenient %}`, a root field that the visitor is refused is only nil. */
  readonly isLenient = this.token.args.trim() === 'lenient';
  readonly #source: Source;

  constructor(token: TagToken, rest: TopLevelToken[], liquid: Liquid) {
    super(token, rest, liquid);
    const length = rest.findIndex(
      (next) => TypeGuards.isTagToken(next) && next.name === 'endquery',
    );
    if (length === -1) throw new Error('{% query %} has no {% endquery %}');
    const end = rest.splice(0, length + 1).at(-1)?.begin;

    // Blanks stand for what comes before, so that an error's line is its line in the file.
    const blanks = token.input.slice(0, token.end).replace(/./g, ' ');
    this.#source = new Source(blanks + token.input.slice(token.end, end), token.file);
  }

  parse(): DocumentNode {
    return parse(this.#source);
  }

  render(): void {}
}

/** `{% require product %}` answers with the not-found page when the value is nil or false. */
export class RequireTag extends Tag {
  readonly #value: Value;

  constructor(token: TagToken, rest: TopLevelToken[], liquid: Liquid) {
    super(token, rest, liquid);
    this.#value = new Value(this.tokenizer.readFilteredValue(), liquid);
  }

  *render(context: Context): Generator<unknown, void, unknown> {
    const value: unknown = toValue(yield this.#value.value(context));
    if (isFalsy(value, context)) throw refuse('NOT_FOUND', 'There is nothing at this address.');
  }

  *arguments(): Arguments {
    yield this.#value;
  }
}

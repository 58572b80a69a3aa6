import { ApiError } from './api-error.js';
import { newId, now, show, type StripeEvent, type StripeObject } from './objects.js';

type Kind = StripeObject['object'];
type ObjectOf<Name extends Kind> = Extract<StripeObject, { object: Name }>;

/** The objects and events of all accounts, oldest first. */
export class Books {
  readonly events: StripeEvent[] = [];
  readonly all: { [Name in Kind]: ObjectOf<Name>[] } = {
    'checkout.session': [],
    payment_intent: [],
    charge: [],
    refund: [],
  };
  readonly #byId = new Map<string, StripeObject>();

  constructor(private readonly onEvent: (event: StripeEvent) => void) {}

  add<Added extends StripeObject>(object: Added): Added {
    this.#byId.set(object.id, object);
    (this.all[object.object] as StripeObject[]).push(object);
    return object;
  }

  /** In any account. */
  get<Name extends Kind>(kind: Name, id: string | null): ObjectOf<Name> {
    const object = this.#byId.get(id ?? '');
    if (object?.object !== kind) throw missing(kind, id);
    return object as ObjectOf<Name>;
  }

  /** To one account, the objects of another do not exist. */
  getOwn<Name extends Kind>(account: string | undefined, kind: Name, id: string): ObjectOf<Name> {
    const object = this.get(kind, id);
    if (object.account !== account) throw missing(kind, id);
    return object;
  }

  /** Shows an object with others in place of their ids, for paths such as `payment_intent.latest_charge`. */
  expand(object: StripeObject, paths: readonly string[]): object {
    const shown = show(object);
    for (const path of paths) {
      let parent = shown as Record<string, unknown> | null;
      for (const field of path.split('.')) {
        if (parent === null) break;
        const value = parent[field];
        const target = typeof value === 'string' ? this.#byId.get(value) : undefined;
        if (target) parent[field] = show(target);
        else if (typeof value !== 'object') throw new ApiError(`"${path}" cannot be expanded.`);
        parent = parent[field] as Record<string, unknown> | null;
      }
    }
    return shown;
  }

  announce(type: StripeEvent['type'], object: StripeObject): void {
    const event: StripeEvent = {
      id: newId('evt'),
      object: 'event',
      type,
      created: now(),
      livemode: false,
      account: object.account,
      data: { object: show(object) },
    };
    this.events.push(event);
    this.onEvent(event);
  }
}

function missing(kind: Kind, id: string | null): ApiError {
  return new ApiError(`There is no ${kind} "${id}".`, { status: 404, code: 'resource_missing' });
}

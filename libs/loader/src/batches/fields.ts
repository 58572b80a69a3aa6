/** Names of fields. `undefined` stands for all of them. */
export type Fields = readonly string[] | undefined;

export function hasFields(present: Fields, needed: Fields): boolean {
  return !present || !!needed?.every((field) => present.includes(field));
}

export function uniteFields(some: Fields, others: Fields): Fields {
  if (hasFields(some, others)) return some;
  return some && others && [...new Set([...some, ...others])];
}

/** Who reads a message: someone who typed the command's flags, or someone who fills in a form. */
export type Audience = 'command' | 'form';

/** A text, or one for each audience where it names a flag. */
export type Message = string | Readonly<Record<Audience, string>>;

/** A fact, and then what to do about it. */
export function advise(fact: string, remedy: Readonly<Record<Audience, string>>): Message {
  return { command: `${fact} ${remedy.command}`, form: `${fact} ${remedy.form}` };
}

export function wordFor(audience: Audience, message: Message): string {
  return typeof message === 'string' ? message : message[audience];
}

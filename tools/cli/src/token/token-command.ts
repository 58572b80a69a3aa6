import { createToken, type TokenFlags } from './create-token.js';

export async function runToken(flags: TokenFlags): Promise<void> {
  const token = await createToken(process.env, flags);
  if (token === undefined) {
    throw new Error(
      'Tokens come from the identity provider. Set PANNIER_JWT_SECRET as well to sign your own.',
    );
  }
  console.log(token);
}

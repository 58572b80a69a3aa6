import { execFileSync } from 'node:child_process';

export interface Stack {
  name: string;
  /** The origin that takes the load. */
  url: string;
  productUrl: string;
  cartUrl: string;
  processIds: Record<Role, number | undefined>;
  servesOnlyCartQuery?: true;
}

export const roles = ['gateway', 'product', 'cart'] as const;
export type Role = (typeof roles)[number];

/** The resident size of the stack's processes, in megabytes, in the order of `roles`. */
export function readMemory({ processIds }: Stack): number[] {
  return roles.map((role) => {
    const kibibytes = execFileSync('ps', ['-o', 'rss=', '-p', String(processIds[role])]);
    return (Number(kibibytes) * 1024) / 1e6;
  });
}

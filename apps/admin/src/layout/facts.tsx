import { Fragment, type ReactNode } from 'react';

interface FactsProps {
  facts: (readonly [name: string, value: ReactNode])[];
  className?: string;
}

/** Names beside their values. One without a value is left out. */
export function Facts({ facts, className }: FactsProps): ReactNode {
  return (
    <dl className={className}>
      {facts.map(
        ([name, value], index) =>
          !!value && (
            <Fragment key={index}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </Fragment>
          ),
      )}
    </dl>
  );
}

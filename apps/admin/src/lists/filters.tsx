import { FilterLiveForm } from 'ra-core';
import type { ReactNode } from 'react';

/** Its fields are the variables of the list's query. */
export function Filters({ children }: { children: ReactNode }): ReactNode {
  return (
    <FilterLiveForm debounce={250}>
      <div role="search" className="fields">
        {children}
      </div>
    </FilterLiveForm>
  );
}

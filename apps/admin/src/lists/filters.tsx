import { type ReactNode, useEffect, useRef } from 'react';
import { FormProvider, useForm } from 'react-hook-form';
import { NavigationType, useNavigationType, useSearchParams } from 'react-router';

const PAUSE_MS = 250;

/** Keeps its fields in the address, where a `List` takes them for the variables of its query. */
export function Filters({ children }: { children: ReactNode }): ReactNode {
  const [params, setParams] = useSearchParams();
  const form = useForm<Record<string, string | null>>({
    defaultValues: Object.fromEntries(params),
  });
  const timer = useRef<number>(undefined);
  const isOwnChange = useNavigationType() === NavigationType.Replace;
  useEffect(() => {
    if (isOwnChange) return;
    for (const name of Object.keys(form.getValues())) form.setValue(name, params.get(name));
  }, [form, params, isOwnChange]);
  useEffect(() => () => clearTimeout(timer.current), []);

  function apply(event?: { preventDefault(): void }): void {
    event?.preventDefault();
    if (timer.current === undefined) return;
    clearTimeout(timer.current);
    timer.current = undefined;
    const filled = Object.entries(form.getValues()).filter(([, value]) => value);
    setParams(filled as [string, string][], { replace: true });
  }

  function applySoon(): void {
    clearTimeout(timer.current);
    timer.current = setTimeout(apply, PAUSE_MS);
  }

  // At once on leaving a field, or the change would follow a click to another screen.
  return (
    <FormProvider {...form}>
      <form role="search" className="fields" onChange={applySoon} onBlur={apply} onSubmit={apply}>
        {children}
      </form>
    </FormProvider>
  );
}

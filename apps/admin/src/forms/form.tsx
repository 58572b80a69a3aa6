import { useNotify, useRefresh } from 'ra-core';
import { type ReactNode, type SubmitEvent, type SyntheticEvent, useState } from 'react';
import { flushSync } from 'react-dom';
import {
  type DefaultValues,
  type FieldValues,
  FormProvider,
  get,
  type Path,
  useForm,
  type UseFormReturn,
} from 'react-hook-form';
import { ApiError } from '../api/api-error.js';
import { LeaveGuard } from './leave-guard.js';
import { inWords } from './messages.js';

export interface FormProps<Values extends FieldValues, Saved = unknown> {
  /** What it opens with. A later change of this leaves what was typed alone. */
  values: Values;
  /** An `ApiError` that it throws shows at the field that it names, and the form keeps its values. */
  save: (values: Values, form: UseFormReturn<Values>) => Promise<Saved>;
  /** The label of the button. */
  action?: string;
  /** What is announced once it is saved. */
  done?: string;
  onSaved?: (saved: Saved) => void;
  /** More buttons, beside that one. */
  buttons?: ReactNode;
  children?: ReactNode;
}

/** The fields' names are the paths of the mutation's `input`, so a refusal finds its field. */
export function Form<Values extends FieldValues, Saved>(
  props: FormProps<Values, Saved>,
): ReactNode {
  const { values, save, action = 'Save', done = 'Saved.', onSaved, buttons, children } = props;
  const form = useForm<Values>({ defaultValues: values as DefaultValues<Values> });
  const [isSaving, setSaving] = useState(false);
  const [failure, setFailure] = useState('');
  const notify = useNotify();
  const refresh = useRefresh();
  const { isDirty } = form.formState;

  async function submit(event: SubmitEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    // A dialog's form may lie inside another in React's tree.
    event.stopPropagation();
    if (isSaving) return;
    form.clearErrors();
    setFailure('');
    const element = event.currentTarget;
    const invalid = [...element.querySelectorAll<HTMLInputElement>('[name]:invalid')];
    if (invalid.length > 0) {
      return showErrors(
        element,
        invalid.map(({ name, title, validity, validationMessage }) => [
          name,
          validity.patternMismatch ? title : validationMessage,
        ]),
      );
    }

    setSaving(true);
    try {
      const saved = await save(structuredClone(form.getValues()), form);
      // The guard must be gone before `onSaved` leaves the screen.
      flushSync(() => form.reset(form.getValues()));
      notify(done);
      onSaved?.(saved);
    } catch (error) {
      const { message } = error as Error;
      const name = findField(error, form.getValues());
      setFailure(name ? 'Nothing was saved. See the marked field.' : inWords(message));
      showErrors(element, name ? [[name, message]] : []);
    } finally {
      setSaving(false);
      refresh();
    }
  }

  /** What is typed during a save would be taken for saved. */
  function holdStill(event: SyntheticEvent): void {
    if (!isSaving) return;
    event.preventDefault();
    event.stopPropagation();
  }

  function showErrors(element: HTMLFormElement, errors: [name: string, message: string][]): void {
    flushSync(() => {
      for (const [name, message] of errors) form.setError(name as Path<Values>, { message });
    });
    const marked = element.querySelectorAll<HTMLElement>('[aria-invalid=true]');
    for (const field of marked) field.closest('details')?.setAttribute('open', '');
    marked[0]?.focus();
  }

  return (
    <FormProvider {...form}>
      <form
        className="stack"
        noValidate
        data-dirty={isDirty}
        aria-busy={isSaving}
        onKeyDownCapture={holdStill}
        onClickCapture={holdStill}
        onSubmit={(event) => void submit(event)}
      >
        {children}
        <div className="row form-buttons">
          {failure && (
            <p role="alert" className="alert">
              {failure}
            </p>
          )}
          <button className="primary" aria-disabled={isSaving}>
            {action}
          </button>
          {buttons}
        </div>
      </form>
      {isDirty && <LeaveGuard />}
    </FormProvider>
  );
}

/** `input.skus[0].price` is the field `skus.0.price`, and `input.countries[2]` is `countries`. */
function findField(error: unknown, values: FieldValues): string | undefined {
  if (!(error instanceof ApiError) || !error.field) return undefined;
  const name = error.field.replace(/^\w+\.|\[\d+\]$/g, '').replace(/\[(\d+)\]/g, '.$1');
  return get(values, name) === undefined ? undefined : name;
}

import { useNotificationContext, useNotify, useRefresh } from 'ra-core';
import { type ReactNode, type SubmitEvent, type SyntheticEvent, useState } from 'react';
import { flushSync } from 'react-dom';
import {
  type DefaultValues,
  type FieldValues,
  FormProvider,
  type Path,
  useForm,
  type UseFormReturn,
} from 'react-hook-form';
import { LeaveGuard } from './leave-guard.js';
import { refuseFields, type SaveError, toSaveError } from './save-error.js';

export interface FormProps<Values extends FieldValues, Saved = unknown> {
  /** What it opens with. A later change of this leaves what was typed alone. */
  values: Values;
  /** What it throws shows at the fields that it names, and the form keeps its values. */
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
  const [failure, setFailure] = useState<SaveError>();
  const { resetNotifications } = useNotificationContext();
  const notify = useNotify();
  const refresh = useRefresh();
  const { isDirty } = form.formState;

  async function submit(event: SubmitEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    // A dialog's form may lie inside another in React's tree.
    event.stopPropagation();
    const element = event.currentTarget;
    const consent = element.querySelector<HTMLInputElement>('.consent :not(:checked)');
    if (isSaving || consent) return consent?.focus();
    form.clearErrors();
    resetNotifications();
    setFailure(undefined);
    const invalid = [...element.querySelectorAll<HTMLInputElement>('[name]:invalid')];
    if (invalid.length > 0) return show(element, refuseFields(...invalid.map(explain)));

    setSaving(true);
    try {
      const saved = await save(structuredClone(form.getValues()), form);
      // The guard must be gone before `onSaved` leaves the screen.
      flushSync(() => form.reset(form.getValues()));
      notify(done);
      onSaved?.(saved);
    } catch (error) {
      show(element, toSaveError(error as Error, form.getValues()));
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

  function show(element: HTMLFormElement, error: SaveError): void {
    flushSync(() => {
      setFailure(error);
      error.fields.forEach((message, name) => form.setError(name as Path<Values>, { message }));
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
              {failure.message}
            </p>
          )}
          <button className="primary" aria-disabled={isSaving}>
            {action}
          </button>
          {buttons}
          {failure?.consent && (
            <label className="row consent">
              <input type="checkbox" /> {failure.consent}
            </label>
          )}
        </div>
      </form>
      {isDirty && <LeaveGuard />}
    </FormProvider>
  );
}

function explain(input: HTMLInputElement): [name: string, message: string] {
  return [input.name, input.validity.patternMismatch ? input.title : input.validationMessage];
}

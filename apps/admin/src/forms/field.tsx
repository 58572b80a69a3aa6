import { useInput, type UseInputValue } from 'ra-core';
import type { ReactNode } from 'react';

export interface FieldProps {
  /** Its path in the form's values. */
  source: string;
  label: string;
  hint?: string;
  required?: boolean;
}

/** What ties a control to its form, its label and its error. */
export type Control = UseInputValue['field'] & { id: string; required?: boolean };

interface Props extends FieldProps {
  /** Makes the form's value from the control's. By default a blank is null. */
  parse?: (typed: never) => unknown;
  children: (control: Control) => ReactNode;
}

/** A labelled control, with its hint and its error. */
export function Field({ source, label, hint, required, parse, children }: Props): ReactNode {
  const { id, field, fieldState } = useInput({ source, parse: parse as () => unknown });
  const message = fieldState.error?.message;
  const described = { 'aria-invalid': Boolean(message), 'aria-describedby': `${id}-notes` };
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children({ ...field, ...described, id, required })}
      <div id={`${id}-notes`} hidden={!hint && !message}>
        {message && <p className="error">{message}</p>}
        {hint && <small>{hint}</small>}
      </div>
    </div>
  );
}

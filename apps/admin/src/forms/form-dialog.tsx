import { type ReactNode, useId, useRef, useState } from 'react';
import { createPortal } from 'react-dom';
import type { FieldValues } from 'react-hook-form';
import { Form, type FormProps } from './form.js';
import { confirmDiscard } from './leave-guard.js';

interface FormDialogProps<Values extends FieldValues> extends Omit<FormProps<Values>, 'buttons'> {
  /** The label of the button that opens it. */
  label: string;
  /** What that button acts on, for those who hear it among others with the same label. */
  subject?: string;
  className?: string;
  title: string;
  /** Takes the button away. A form that is open stays, and its save says what has changed. */
  isHidden?: boolean;
}

/** A button that opens a form. Without fields it asks for confirmation. */
export function FormDialog<Values extends FieldValues>(props: FormDialogProps<Values>): ReactNode {
  const { label, subject, className, title, isHidden, onSaved, ...formProps } = props;
  const [isOpen, setOpen] = useState(false);
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();

  function cancel(event: { preventDefault(): void }): void {
    event.preventDefault();
    if (!dialog.current?.querySelector('[data-dirty=true]') || confirmDiscard()) {
      dialog.current?.close();
    }
  }

  function show(element: HTMLDialogElement | null): void {
    dialog.current = element;
    if (element && !element.open) element.showModal();
  }

  return (
    <>
      {!isHidden && (
        <button
          type="button"
          className={className}
          aria-label={subject && `${label} ${subject}`}
          onClick={() => setOpen(true)}
        >
          {label}
        </button>
      )}
      {isOpen &&
        createPortal(
          <dialog
            ref={show}
            aria-labelledby={titleId}
            onCancel={cancel}
            // A browser lets only so many `cancel` events be prevented.
            onKeyDown={(event) => event.key === 'Escape' && cancel(event)}
            onClose={() => setOpen(false)}
          >
            <div className="stack">
              <h2 id={titleId}>{title}</h2>
              <Form
                {...formProps}
                onSaved={(saved) => {
                  dialog.current?.close();
                  onSaved?.(saved);
                }}
                buttons={
                  <button type="button" onClick={cancel}>
                    Back
                  </button>
                }
              />
            </div>
          </dialog>,
          document.body,
        )}
    </>
  );
}

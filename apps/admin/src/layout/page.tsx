import { type ReactNode, useEffect, useRef } from 'react';

interface TitledProps {
  title: string;
  /** Buttons, beside the title. */
  actions?: ReactNode;
  children?: ReactNode;
}

/** A screen. Its title takes the focus, as a new document would. */
export function Page({ title, actions, children }: TitledProps): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), []);
  useEffect(() => void (document.title = `${title} · Admin`), [title]);
  return (
    <>
      <div className="heading">
        <h1 ref={heading} tabIndex={-1}>
          {title}
        </h1>
        {actions}
      </div>
      {children}
    </>
  );
}

export function Card({ title, actions, children }: TitledProps): ReactNode {
  return (
    <section className="card" aria-label={title}>
      <div className="heading">
        <h2>{title}</h2>
        {actions}
      </div>
      {children}
    </section>
  );
}

import { useNotificationContext } from 'ra-core';
import { type ReactNode, useEffect } from 'react';

/** Shows the latest message of `useNotify` for a few seconds. */
export function Notifications(): ReactNode {
  const { notifications, resetNotifications } = useNotificationContext();
  useEffect(() => {
    const timer = notifications.length > 0 ? setTimeout(resetNotifications, 5000) : undefined;
    return () => clearTimeout(timer);
  }, [notifications, resetNotifications]);
  return (
    <p role="status" className="toast">
      {notifications.at(-1)?.message}
    </p>
  );
}

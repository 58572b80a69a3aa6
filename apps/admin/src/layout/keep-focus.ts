/** When the element with the focus is removed, what was around it takes over, and not the body. */
export function keepFocus(): void {
  let path: EventTarget[] = [];
  addEventListener('focusin', (event) => (path = event.composedPath()));
  new MutationObserver(() => {
    const heir = path.find((target) => target instanceof HTMLElement && target.isConnected);
    if (!(heir instanceof HTMLElement) || heir === path[0]) return;
    if (document.activeElement !== document.body || heir === document.body) return;
    heir.tabIndex = -1;
    heir.focus({ preventScroll: true });
  }).observe(document.body, { childList: true, subtree: true });
}

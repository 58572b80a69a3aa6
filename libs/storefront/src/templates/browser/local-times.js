const format = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

/** The gateway does not know the visitor's time zone, and writes UTC. */
function showLocalTimes() {
  for (const time of document.querySelectorAll('time[data-local]')) {
    time.textContent = format.format(new Date(time.dateTime));
    // Or each refresh would change it twice, and a screen reader would read it out again.
    time.toggleAttribute('data-keep', time.closest('[aria-live]') !== null);
  }
}

document.addEventListener('refresh', showLocalTimes);
showLocalTimes();

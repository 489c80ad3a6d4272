/** Aborts at SIGINT or SIGTERM. The handlers stay, so that a second signal cannot cut the answer short. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => controller.abort());
  return controller.signal;
}

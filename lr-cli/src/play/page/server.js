// Talks to `lr play`, and says so when it has stopped.

/** The server is not there, as against a request that it has refused. */
class Stopped extends Error {}

/** @param {string} path @param {RequestInit} [options] @returns {Promise<any>} */
async function fetchJson(path, options) {
  const response = await fetch(path, options).catch((error) => {
    if (error instanceof TypeError) return null;
    throw error;
  });
  // A server that was started again has another key.
  const isStopped = !response || response.status === 403;
  byId("stopped").hidden = !isStopped;
  if (isStopped) throw new Stopped();
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

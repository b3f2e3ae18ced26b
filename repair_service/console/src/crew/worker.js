/** A service worker that keeps the crew's page and its files, so that it reloads with no signal. */

const PAGE = self.registration.scope;
const CACHE = `skymend crew ${PAGE}`;
const TIMEOUT_MS = 4000;

self.addEventListener("install", (event) => event.waitUntil(keep().then(() => self.skipWaiting())));
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.mode === "navigate") {
    const fresh = keep();
    event.waitUntil(fresh.catch(() => {}));
    event.respondWith(orKept(fresh));
  } else if (request.url.startsWith(new URL("assets/", PAGE).href)) {
    event.respondWith(caches.match(request.url).then((kept) => kept ?? fetch(request)));
  }
});

/** Fetches the page, and keeps it only once every file that it names is kept. */
async function keep() {
  const [page, cache] = await Promise.all([fetch(PAGE), caches.open(CACHE)]);
  if (!page.ok) throw new Error(`The page answered ${page.status}`);
  const names = (await page.clone().text()).match(/assets\/[^"]+/g) ?? [];
  const files = [...new Set(names)].map((name) => new URL(name, PAGE).href);
  await cache.addAll(files);
  await cache.put(PAGE, page.clone());
  for (const kept of await cache.keys())
    if (![PAGE, ...files].includes(kept.url)) await cache.delete(kept);
  return page;
}

/** A weak signal may neither answer nor fail. */
async function orKept(fresh) {
  const tooSlow = new Promise((resolve) => setTimeout(resolve, TIMEOUT_MS));
  const page = await Promise.race([fresh, tooSlow]).catch(() => null);
  return page ?? (await caches.match(PAGE)) ?? fetch(PAGE);
}

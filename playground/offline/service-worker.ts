// Keeps a copy of the site, for when its server cannot be reached. The server is always asked first,
// so a new version shows at once.

declare const self: ServiceWorkerGlobalScope;
/** `plugin.ts` puts it before this script. */
declare const SITE: { version: string; files: string[] };

/** One host may have several sites. */
const family = `pml ${self.registration.scope} `;
const cacheName = family + SITE.version;

async function copySite(): Promise<void> {
  const cache = await caches.open(cacheName);
  await cache.addAll(["./", ...SITE.files].map((it) => new Request(it, { cache: "no-cache" })));
  await self.skipWaiting();
}

async function dropOldCopies(): Promise<void> {
  const old = (await caches.keys()).filter((it) => it.startsWith(family) && it !== cacheName);
  await Promise.all(old.map((it) => caches.delete(it)));
  await self.clients.claim();
}

async function answer(request: Request): Promise<Response> {
  const fetched = await fetch(request).catch(() => Response.error());
  if (fetched.type !== "error" && fetched.status < 500) return fetched;
  return (
    (await caches.match(request, { cacheName, ignoreSearch: true, ignoreVary: true })) ?? fetched
  );
}

self.addEventListener("install", (event) => event.waitUntil(copySite()));
self.addEventListener("activate", (event) => event.waitUntil(dropOldCopies()));
self.addEventListener("fetch", (event) => event.respondWith(answer(event.request)));

export type {};

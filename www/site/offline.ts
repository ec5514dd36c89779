// The service worker: keeps one whole release of the site, so that it works with no network.

/** The parts of a service worker's scope that are used here. The DOM's types and a worker's cannot be loaded together. */
interface Scope {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(
    type: "install" | "activate",
    listener: (event: { waitUntil(work: Promise<unknown>): void }) => void,
  ): void;
  addEventListener(
    type: "fetch",
    listener: (event: { request: Request; respondWith(answer: Promise<Response>): void }) => void,
  ): void;
}

const worker = globalThis as unknown as Scope;
const { scope } = worker.registration;
/** Several copies of the site may share an origin, and with it the caches. */
const prefix = `ecg-lens ${scope} `;
const cacheName = prefix + RELEASE.digest;

async function install(): Promise<void> {
  const cache = await caches.open(cacheName);
  // The browser's own cache may still hold files of the release before.
  await cache.addAll(RELEASE.files.map((file) => new Request(scope + file, { cache: "no-cache" })));
  await worker.skipWaiting();
}

async function activate(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== cacheName);
  await Promise.all(older.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => {
  const address = event.request.url.replace(/[?#].*/, "").replace(/\/$/, "/index.html");
  // Recordings, and whatever else lies beside the site, are never kept.
  if (event.request.method !== "GET" || !RELEASE.files.some((file) => scope + file === address)) return;
  event.respondWith(caches.match(address, { cacheName }).then((kept) => kept ?? fetch(event.request)));
});

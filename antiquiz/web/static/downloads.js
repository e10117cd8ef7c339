// Fetches the large files once. Their names change with their contents, so a copy never goes stale.

// Hosts often mislabel these two, and browsers then refuse to run them.
const TYPES = { mjs: "text/javascript", wasm: "application/wasm" };
const CACHE = `antiquiz ${new URL(".", location).pathname}`; // a host may hold several sites

/** Each file as a Blob, by its path. `arrived` is told the size of each piece as it comes. */
export async function download(paths, arrived) {
  // A page from http:// or in a private window may get no cache of its own.
  const cache = await self.caches?.open(CACHE).catch(() => undefined);
  const blobs = await Promise.all(paths.map((path) => downloadOne(path, cache, arrived)));

  const wanted = paths.map((path) => new URL(path, location).href);
  for (const request of (await cache?.keys()) ?? []) {
    if (!wanted.includes(request.url)) cache.delete(request);
  }
  return Object.fromEntries(paths.map((path, place) => [path, blobs[place]]));
}

async function downloadOne(path, cache, arrived) {
  const kept = await cache?.match(path);
  if (kept) {
    const blob = await kept.blob();
    arrived(blob.size);
    return blob;
  }
  const counter = new TransformStream({
    transform(piece, stream) {
      arrived(piece.length);
      stream.enqueue(piece);
    },
  });
  // Not every host compresses what it sends, so all but the zips are stored as .gz files.
  const stored = path.endsWith(".zip") ? path : `${path}.gz`;
  // With no cache of our own, the browser's must serve, however stale the host says that it is.
  const trust = cache ? "no-cache" : "force-cache";
  const response = await get(stored, trust).catch(() => get(stored, "reload"));
  const bytes = await gunzipped(await new Response(response.body.pipeThrough(counter)).arrayBuffer());
  const blob = new Blob([bytes], { type: TYPES[path.split(".").pop()] });
  // A school's filter or a Wi-Fi log-in may answer with a page of its own, which must not be kept.
  if (/^\s*</.test(await blob.slice(0, 100).text())) {
    throw new Error(`${path}: a web page came in its place`);
  }
  await cache?.put(path, new Response(blob)).catch(() => {}); // a full disk costs only time
  return blob;
}

/** It goes by the first two bytes, since some hosts have the browser unpack a .gz file itself. */
async function gunzipped(bytes) {
  if (new DataView(bytes).getUint16(0) !== 0x1f8b) return bytes;
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).arrayBuffer();
}

/** `cache` says how far the browser may trust a copy of its own. */
export async function get(path, cache) {
  const response = await fetch(path, { cache });
  if (!response.ok) throw new Error(`${path}: error ${response.status}`);
  return response;
}

/** After a crash, since a damaged file may have caused it. */
export function forgetDownloads() {
  self.caches?.delete(CACHE).catch(() => {});
}

// The files of this build. Their names change with their contents, so a cached copy is never stale.

/** @type {import("./types.js").Manifest} */
export const manifest = JSON.parse(`${document.getElementById("manifest")?.textContent}`);
/** The address of the site's root. */
export const ROOT = document.baseURI;
/** Sends "rebuilt" if a file is missing because the site has been built again. */
export const builds = new EventTarget();

/** Paths whose cached copy may be an error, or damaged. @type {Set<string>} */
const distrusted = new Set();

/**
 * @template T
 * @param {string} path as `Build.add` in pages.py gave it
 * @param {(response: Response) => Promise<T>} read
 * @returns {Promise<T>}
 */
export async function fetchAsset(path, read) {
  try {
    const cache = distrusted.has(path) ? "reload" : "force-cache";
    const response = await fetch(ROOT + path, { cache });
    if (!response.ok) throw new Error(`${path}: status ${response.status}`);
    return await read(response);
  } catch (error) {
    distrust(path);
    checkBuild();
    throw error;
  }
}

/** The next fetch of this file will pass over the browser's cache. @param {string} path */
export function distrust(path) {
  distrusted.add(path);
}

/** @type {Map<string, any>} */
const parsed = new Map();

/** @param {string} path @returns {Promise<any>} */
export async function storedJson(path) {
  if (!parsed.has(path)) parsed.set(path, await fetchAsset(path, (response) => response.json()));
  return parsed.get(path);
}

async function checkBuild() {
  try {
    const { build } = await (await fetch(`${ROOT}apdr-site.json`, { cache: "no-store" })).json();
    // Once for each build, since a cache on the way may go on serving the old page.
    if (build === manifest.build || sessionStorage.getItem("apdr-build") === build) return;
    sessionStorage.setItem("apdr-build", build);
    builds.dispatchEvent(new Event("rebuilt"));
  } catch {} // the server is away, or a frame is refused storage
}

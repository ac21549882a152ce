// The query of an address has two writers: a canvas keeps the scene in it, and Python the rest.

/** The parameters that hold a scene and how it is shown. See `read_view_options` in Python. */
export const SCENE = "s pin1 pin2 pin3 compare map cost view show k side at window".split(" ");
/** How the fragment of a link that carries a lesson begins. */
export const LESSON_FRAGMENT = "#lesson=";
/** Streamlit's own, for an app in a frame. */
export const EMBEDDING = ["embed", "embed_options"];

/** This page's, to give out. Community Cloud shows the app in a frame, whose own path will not do. */
export const publicAddress = () =>
  location.origin + location.pathname.replace(/^\/~\/\+(\/|$)/, "/");

/** @param {string} query @param {string[]} names */
export const only = (query, names) =>
  [...new URLSearchParams(query)].filter(([name]) => names.includes(name));

/** @param {string} query @param {string[]} names */
export const without = (query, names) =>
  [...new URLSearchParams(query)].filter(([name]) => !names.includes(name));

/** A query, in the form of `location.search`. @param {string[][][]} parts names with their values */
export function joined(...parts) {
  const query = `${new URLSearchParams(parts.flat())}`;
  return query && `?${query}`;
}

/** One query, with the scene of another. @param {string} query @param {string} other */
export const withScene = (query, other) => joined(without(query, SCENE), only(other, SCENE));

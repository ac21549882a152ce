// The shapes of an article's data. Python's side of them is in apdr/articles.

/** @import {Config, Point, RunReply} from "../types.js" */
/** @import {Film, Panel} from "../film/frames.js" */
/** @import {PlayerHost, Prose, ProseNode, Stop} from "../lesson/types.js" */

/** @typedef {{kind: "later", part: string, room: string, button: string | null}} Later */
/** @typedef {{kind: "cases", parameter: string, cases: [string, Block[]][]}} Cases */
/** @typedef {{kind: "choice", parameter: string, label: string, options: [string, Prose][]}} Choice */
/** @typedef {{kind: "boxes", boxes: Prose[]}} Boxes */
/** @typedef {{kind: "figure", stop: Stop, first: RunReply, config: Config}} LiveFigure */
/** @typedef {{kind: "film", film: Film}} FilmBlock */
/** @typedef {{kind: "stills", stills: {above: Prose, panel: Panel, below: Prose}[]}} Stills */
/** @typedef {{kind: "gaps", tolerance: number, runs: {name: string, style: string, computed: number[], published: number[]}[]}} GapChart */
/** @typedef {{kind: "bars", measures: string[], series: string[], groups: {name: string, counts: number[][]}[]}} Bars Counts are by series, then by measure. */
/** @typedef {{kind: "chart", panel: Panel}} Chart */
/** @typedef {{kind: "cycle", epsilons: number[], opening: number, bound: number, gap: number, a: Projections, b: Projections}} CycleFigure `opening` is the first stop at which the cycle is allowed. */
/** @typedef {ProseNode | Later | Cases | Choice | Boxes | LiveFigure | FilmBlock | Stills | GapChart | Bars | Chart | CycleFigure} Block */

/**
 * @typedef {object} Projections A cycle's, onto one set.
 * @property {Point[]} targets The point that is projected, in each iteration.
 * @property {Point[]} chosen In each iteration. They are also the set's corners.
 * @property {Point[]} exact In each iteration.
 * @property {number} threshold The ε from which the chosen points are accepted.
 * @property {boolean[]} accepted At each stop of the slider.
 * @property {Point[][]} regions At each stop, in the first iteration. The others' are these, turned about the origin.
 */

/**
 * @typedef {object} Article
 * @property {string} name
 * @property {string} title
 * @property {Prose} summary
 * @property {Block[]} opening
 * @property {{name: string, heading: Prose, blocks: Block[]}[]} sections
 */

/** @typedef {{blocks: Block[]}} Part What takes the place of a `Later`. */

/** @typedef {PlayerHost & {part: (name: string) => Promise<Part>}} ArticleHost If a part fails, the cause is the error's message. */

/**
 * @typedef {object} Context What the blocks of a page share.
 * @property {ArticleHost} host
 * @property {import("../lesson/formulas.js").Formulas} formulas
 * @property {import("../lesson/shared_session.js").SharedSession} session
 * @property {import("./choices.js").Choices} choices
 * @property {(name: string) => void} goTo Scrolls to a section or an article.
 * @property {AbortSignal} signal
 */

export {};

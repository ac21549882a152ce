// The shapes of a lesson's data. Python's side of them is in apdr/lessons.

/** @import {Config, Container, Message, Part, Scene} from "../types.js" */

/** @typedef {{tag: string, children: Prose, href?: string, start?: number, align?: string}} Tagged */
/** @typedef {string | Tagged | {math: string, display: boolean}} ProseNode */
/** @typedef {ProseNode[]} Prose */

/**
 * @typedef {object} Question
 * @property {string} id
 * @property {boolean} isPrediction
 * @property {"choice" | "number" | "goal" | "text"} kind
 * @property {Prose} prompt
 * @property {{text: string, label: Prose, isRight: boolean}[]} choices A student's file holds the text.
 * @property {{value: number, within: number} | null} number
 * @property {object | null} goal Only Python reads it.
 * @property {Prose | null} explanation
 */

/**
 * @typedef {object} Figure
 * @property {Scene} scene
 * @property {Record<string, string>} view As the parameters of a link.
 * @property {Part[]} change
 * @property {[number, number, number]} slider
 * @property {boolean} region
 * @property {boolean} descent
 */

/**
 * @typedef {object} Stop
 * @property {string} name
 * @property {string} label
 * @property {Prose} heading
 * @property {(ProseNode | {question: Question})[]} parts
 * @property {Figure | null} figure
 */

/** @typedef {{title: string, intro: Prose, hasAnswers: boolean, stops: Stop[]}} Lesson */
/** @typedef {{name: string} | {file: string} | {word: string}} Source A lesson on offer, a file in base 64, or the word of a link. */
/** @typedef {{line: number | null, message: string}} Fault */
/** @typedef {{text: string, met: boolean}} Condition One of a goal's. */
/** @typedef {{scene: Scene, met: boolean}} Attempt The answer to a goal. */

/**
 * @typedef {object} Setting What a player is built from.
 * @property {Config} config That of its figures, before each adds its own.
 * @property {{name: string, title: string}[]} shelf The lessons on offer. The first is the default.
 * @property {{lesson: number, answers: number, characters: number, name: number}} limits The bytes of the two kinds of file, and the characters of an answer and of a name.
 * @property {Scene} [playgroundScene] The visitor's own, if the host knows it.
 */

/**
 * @typedef {object} PlayerServices
 * @property {(message: Message, again?: boolean) => void} post
 * @property {() => boolean} [isQuick]
 * @property {boolean} [isReliable]
 * @property {string} katex The address of apdr/vendor/katex, with a slash at its end.
 * @property {(page: string) => string | null} pageAddress That of one of the app's pages; null if this host lacks it.
 * @property {(address: string, isStep: boolean) => void} setAddress Takes a query and a fragment. A step adds to the history.
 * @property {(presenting: boolean) => void} [onPresent]
 */

/** @typedef {Container & PlayerServices} PlayerHost It calls the player's `receive` with each reply, and `followAddress` after Back, Forward and links. */

/**
 * @typedef {object} Context What the parts of a player share, for one lesson.
 * @property {PlayerHost} host
 * @property {Setting} setting
 * @property {import("./requests.js").Requests} requests
 * @property {import("./formulas.js").Formulas} formulas
 * @property {import("./figures.js").Figures} figures
 * @property {Lesson} lesson
 * @property {Source} source
 * @property {(stop: string) => void} goTo
 */

export {};

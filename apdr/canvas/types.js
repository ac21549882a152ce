// The shapes of data that the modules share. Python's side of them is in apdr/session.

/** @typedef {[number, number]} Point */
/** @typedef {[Point, Point]} Box Lower and upper corners. */
/** @typedef {"a" | "b"} Side */
/** @typedef {"run" | "step" | "inside"} Mode */
/** @typedef {"shadow" | "zigzag" | "direct"} PathKind How a method's run is drawn. */

/** @typedef {"oracle_calls" | "iterations"} Cost */
/** @typedef {Side | "start" | "epsilon" | "method"} Part */

/** @typedef {{kind: "ellipse", center: Point, semi_axes: Point, angle_deg: number}} Ellipse */
/** @typedef {{kind: "half_space", normal: Point, offset: number}} HalfPlane */
/** @typedef {{kind: "line", normal: Point, offset: number}} Line */
/** @typedef {HalfPlane | Line} Linear A set given by the line <normal, x> = offset. */
/** @typedef {{kind: "convex_hull", points: Point[]}} Polygon */
/** @typedef {Ellipse | Linear | Polygon} Shape */

/**
 * @typedef {object} Scene Scene format 1, with every key present.
 * @property {string} title
 * @property {Shape} a
 * @property {Shape} b
 * @property {Point} start
 * @property {string} method
 * @property {number} epsilon
 * @property {number | null} delta
 * @property {number | null} tolerance
 * @property {number} max_iterations
 * @property {number} max_oracle_calls
 * @property {number | null} first_inner_tolerance
 * @property {string} inner
 */

/**
 * @typedef {object} Trace A run's iterates; entry 0 is k = 1.
 * @property {Point[]} x
 * @property {Point[]} a
 * @property {Point[]} b
 * @property {number[]} gaps
 */

/** @typedef {{method: string, epsilon: number | null, delta: number | null}} Pin With no epsilon, it takes the scene's epsilon and delta. */
/** @typedef {(Pin | null)[]} Pins By place, which decides a pin's look. The last is never null. */
/** @typedef {{pin: Pin, place: number, label: string, cost: string, ending: string, path: PathKind, trace: string}} PinnedReport */
/** @typedef {PinnedReport & Trace} PinnedRun Only a zig-zag has entries in `a` and `b`. */

/** @typedef {{w: Point[], z: Point[], gaps: number[], name: string, calls: number}} InnerRun */

/**
 * @typedef {object} Closeup One projection, from the inside.
 * @property {number} k
 * @property {Side} side
 * @property {Point} u
 * @property {Point} y
 * @property {Point} exact
 * @property {number | null} tolerance
 * @property {boolean} fixed Whether the tolerance is the scene's first one, not set by epsilon.
 * @property {number} lastGap
 * @property {number} radius
 * @property {Point[][]} regions The accepted region, then that of smaller tolerances.
 * @property {InnerRun} steps
 * @property {boolean} corrective
 * @property {InnerRun | null} rival The other inner method on the same projection.
 * @property {Box} window
 */

/**
 * @typedef {object} RunReport What Python says of a scene.
 * @property {string} trace Packed; see channel.js.
 * @property {PathKind} path
 * @property {PinnedReport[]} pinned
 * @property {string} verdict
 * @property {Record<Cost, number>} costs
 * @property {string} message
 * @property {string | null} remark Why the run looks as it does.
 * @property {string | null} opinion What `decide` finds, if the run has no proof.
 * @property {boolean} maySpread Whether to ask how far its counts depend on rounding.
 * @property {number} tolerance
 * @property {Point | null} point
 * @property {number | null} firstCommon
 * @property {{normal: Point, offset: number} | null} separator
 * @property {Box} nearest
 * @property {{status: string, text: string, bound: number}} theorem
 * @property {Box} window
 * @property {Closeup | null} closeup
 * @property {{fixed: Point, quantity: number[], plain: number[]} | null} descent
 * @property {Record<string, {text: string, met: boolean}[]>} goals The conditions of a lesson's goals, by question.
 */

/** @typedef {Omit<RunReport, "pinned"> & {id: string, own: Trace, pinned: PinnedRun[]}} Run */

/**
 * @typedef {object} ViewOptions How to show a scene that Python has set.
 * @property {Mode} mode
 * @property {number | null} k Null leaves it open.
 * @property {number | null} frame
 * @property {Side} side
 * @property {Box | null} window A part of the plane to show in place of the whole.
 * @property {boolean} present
 * @property {boolean} keep Leave the view and the playhead as they are.
 */

/**
 * @typedef {object} Config
 * @property {string} sceneId Canvases with the same id share a scene and its undo history.
 * @property {"playground" | "lesson" | "preview" | "reader"} variant The last two cannot be edited.
 * @property {boolean} ownsPage Whether it has the page to itself: then it plays unasked, and takes keys and the wheel.
 * @property {string} [token] By which a server knows this canvas's session.
 * @property {boolean} [hasSocket] Whether that server has the direct socket.
 * @property {Part[]} change What the visitor may change. Nothing else has a handle or a control.
 * @property {[number, number, number]} [slider] A lesson's least and greatest epsilon, and its step.
 * @property {boolean} [hidesRun] Whether to show only the sets and the start, as for a prediction.
 * @property {boolean} [large] Whether to draw for a projector.
 * @property {boolean} region Whether a closeup shades the accepted region.
 * @property {boolean} descent Whether to plot the theorem's quantity in place of the gap.
 * @property {Record<string, string>} methods
 * @property {string[]} epsilonMethods Those that epsilon affects.
 * @property {string[]} stepwiseMethods Those that have the view of one iteration.
 * @property {string[]} closeupMethods Those that have the view of one projection.
 * @property {string[]} vectorisedMethods Those whose map of starts is quick.
 * @property {Record<string, string>} examples Their titles, by name.
 * @property {string[]} stockTitles
 * @property {Pick<Scene, "a" | "max_iterations">[]} stockBudgets Iteration budgets that suit one drawing alone, with its set A.
 * @property {Omit<Scene, "a" | "b" | "start">} defaults Those of a scene's keys, which files and links leave out.
 * @property {number} fileBytes The most that a scene file may hold.
 * @property {number} mapIterations The most that a run of the map of starts may take.
 * @property {number} mapOracleCalls
 * @property {number} maxCorners
 */

/**
 * @typedef {object} Container Where a host puts a canvas or a film. Its `color-scheme` is inherited.
 * @property {ShadowRoot} root
 * @property {string} css
 * @property {{paper: string, ink: string, font: string, height: string}} theme As CSS values.
 */

/**
 * @typedef {object} Services
 * @property {(message: Message, again?: boolean) => void} post `again` if a run had no reply in time.
 * @property {boolean} [isReliable] Whether it delivers every message, so that none is sent again.
 * @property {(stage: Element, extension: string) => Promise<Blob>} [picture] Makes pictures in place of Matplotlib.
 * @property {() => boolean} [isQuick] Whether other messages leave a drag's runs undisturbed.
 * @property {(store: import("./state/store.js").Store) => void} [attach]
 * @property {(state: State) => string} [link] An address that shows this state.
 */

/** @typedef {Container & Services} Host It passes each reply to the `receive` that `createEditor` returns. */
/** @typedef {{request: Request} | {study: StudyRequest} | {file: FileRequest}} Message For `Session.handle`. A lesson's player has more: see lesson/requests.js. */
/** @typedef {RunReply | {study: PartReply} | {file: PartReply}} Reply */

/**
 * @typedef {object} Request
 * @property {string} seq
 * @property {number} revision
 * @property {Scene} scene
 * @property {Pins} pins
 * @property {{k: number, side: Side} | null} closeup
 * @property {boolean} showMap
 * @property {Cost} cost
 * @property {Action | null} action
 * @property {boolean} [descent] Whether to report the theorem's quantity.
 * @property {Record<string, object>} [goals] A lesson's, by question.
 */

/** @typedef {{tangent?: true, example?: string, open?: string, present?: boolean}} Action What Python is to do to the scene. `open` is a file, in base 64. */

/**
 * @typedef {object} RunReply
 * @property {string | null} seq
 * @property {number} revision
 * @property {Scene} scene
 * @property {ViewOptions} viewOptions
 * @property {Pins} pins
 * @property {RunReport} report
 * @property {string} link
 * @property {boolean} touched Whether the scene belongs in the address bar.
 * @property {string | null} error
 * @property {boolean} showMap
 * @property {Cost} cost
 * @property {boolean} [crowded] Whether the server is too busy for the curve and the map.
 */

/** @typedef {RunReply & {config: Config, storedMap?: StoredMap}} FirstReply */
/** @typedef {{window: Box, cells: number, costs: string}} StoredMap A whole map, in an exported file. */

/** @typedef {"curve" | "map" | "spread"} StudyKind */
/** @typedef {{id: string, kind: StudyKind, scene: Scene, offset: number, window?: Box, columns?: number, rows?: number}} StudyRequest */
/** @typedef {{id: string, extension: string, scene: Scene, pins: Pins, map: Cost | null, window: Box | null}} FileRequest */
/** @typedef {{contents: string, warning: string | null}} FilePart The contents are in base 64. */
/** @typedef {{id: string, status: "done" | "pending" | "busy" | "failed", part?: any, cause?: string}} PartReply */
/** @typedef {"current" | "refining" | "stale" | "busy" | "failed"} StudyStatus */

/** @typedef {{epsilon: number, unfinished: number} & Record<Cost, (number | null)[]>} CurvePoint A cost's quartiles; null falls on a run that did not finish. */
/** @typedef {{points: CurvePoint[], starts: number, done: boolean}} CurvePart */
/** @typedef {CurvePart & {key: string, stalePoints: CurvePoint[]}} Curve The stale points are those of earlier sets, where these have none yet. */

/** @typedef {{text: string | null}} SpreadPart The range of a run's counts, if they are sensitive to rounding. */

/** @typedef {{costs: string}} MapPart Iterations and oracle calls for each cell, as uint16 in base 64; zeros if its run did not finish. */
/** @typedef {{columns: number, rows: number, costs: Uint16Array, received: number}} MapLevel */
/** @typedef {{key: string, window: Box, levels: MapLevel[]}} StartMap From coarse to fine. */

/**
 * @typedef {object} View
 * @property {number} x The point in the middle of the canvas.
 * @property {number} y
 * @property {number} scale Pixels to a unit.
 * @property {number} width
 * @property {number} height
 * @property {boolean} [chosen] By a pan or a zoom, rather than fitted.
 */

/**
 * @typedef {object} State Values are replaced, never changed in place, so === detects a change.
 * @property {Scene} scene
 * @property {Run} run
 * @property {View} view
 * @property {Mode} mode
 * @property {number} k The iteration on show, from 1.
 * @property {number} frame Within it: the piece of a step, or of a projection.
 * @property {number} blend How far a playing run has glided towards iteration k + 1.
 * @property {boolean} follow Whether the playhead keeps to the end as the run changes.
 * @property {boolean} picked Whether the visitor has chosen the playhead's place.
 * @property {Side} side
 * @property {boolean} playing
 * @property {number} speed
 * @property {number | null} hover
 * @property {string} near The sets whose handles the pointer is near, as class names.
 * @property {Pins} pins
 * @property {boolean} magnify
 * @property {boolean} showB
 * @property {boolean} log
 * @property {boolean} present
 * @property {{side: Side, kind: Shape["kind"], corners: Point[]} | null} tool
 * @property {Partial<Record<Side, Point>>} pivots Where each line or half-plane was last held.
 * @property {Part[]} change As in the config.
 * @property {boolean} fresh True until the first drag.
 * @property {string} link
 * @property {boolean} touched
 * @property {string | null} error
 * @property {boolean} waiting Whether a reply is overdue.
 * @property {boolean} showMap
 * @property {Cost} cost What the curve and the map show.
 * @property {Curve | null} curve
 * @property {StartMap | null} map
 * @property {SpreadPart & {key: string} | null} spread
 * @property {Record<StudyKind, StudyStatus>} studies
 * @property {boolean} crowded
 * @property {string[]} making The extensions of the exports that Python has been asked for.
 */

/**
 * @typedef {object} Handle
 * @property {string} id
 * @property {"move" | "stretch" | "turn" | "corner" | "start"} kind
 * @property {string} label
 * @property {Point} at
 * @property {(to: Point) => Partial<Scene>} drag
 * @property {() => Partial<Scene>} [remove]
 * @property {Side} [side]
 * @property {Point} [stem] A rotation knob is tied to this point.
 */

/** @typedef {{at: Point, text: string, tone?: string}} Label */
/** @typedef {{svg: string, labels: Label[], strokes: Point[][], avoid?: Point[]}} Drawing Labels try to keep off the strokes, and always off the path `avoid`. */

export {};

// A table's first and last lines, with a menu of roles over each column. Python's side is excerpt.py.

/**
 * @typedef {object} Component
 * @property {Uint8Array} data `Excerpt`, as JSON.
 * @property {ShadowRoot} parentElement
 * @property {(name: string, value: unknown) => void} setStateValue
 */
/** @typedef {{name: string, title: string, role: string, choices: string[]}} Column */
/** @typedef {{line: number, cells: string[], remark: string, hidden: number}} Row `hidden` rows lie just above it. */
/** @typedef {{columns: Column[], rows: Row[]}} Excerpt */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {object} properties
 * @param {(Node | string)[]} children
 */
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** @param {Column} column @param {(role: string) => void} choose */
function heading({ name, title, role, choices }, choose) {
  const options = choices.map((each) => element("option", { selected: each === role }, each));
  const properties = { name, ariaLabel: `Role of ${name}`, disabled: choices.length < 2 };
  const menu = element("select", properties, ...options);
  menu.onchange = () => choose(menu.value);
  return element("th", { scope: "col", className: role }, element("div", {}, title), menu);
}

/** @param {Row} row @param {Column[]} columns */
function tableRows({ line, cells, remark, hidden }, columns) {
  const across = (/** @type {string} */ text) =>
    element("td", { colSpan: columns.length, className: "across" }, text);
  const own =
    remark === "skipped"
      ? [across(cells[0])]
      : cells.map((cell, i) => element("td", { className: columns[i].role }, cell));
  const number = element("th", { scope: "row" }, element("small", {}, remark), ` ${line}`);
  const shown = element("tr", { className: remark }, number, ...own);
  if (hidden === 0) return [shown];
  const more = `${hidden.toLocaleString("en")} more row${hidden === 1 ? "" : "s"}`;
  const dots = element("th", { scope: "row" }, "⋮");
  return [element("tr", { className: "more" }, dots, across(more)), shown];
}

/** @param {Component} component */
export default function show({ data, parentElement, setStateValue }) {
  const table = /** @type {HTMLTableElement & {shown?: string}} */ (
    parentElement.querySelector("table")
  );
  const json = new TextDecoder().decode(data);
  if (table.shown === json) return; // or an open menu would close
  table.shown = json;
  /** @type {Excerpt} */
  const { columns, rows } = JSON.parse(json);

  /** @param {string} name @param {string} role */
  const post = (name, role) => {
    const deliver = () => table.isConnected && setStateValue("choice", [name, role, Math.random()]);
    const navigation = /** @type {any} */ (globalThis).apdrNavigation;
    if (navigation) navigation.whenIdle(deliver);
    else deliver();
  };

  const focused = parentElement.activeElement?.getAttribute("name");
  const headings = columns.map((column) => heading(column, (role) => post(column.name, role)));
  const corner = element("th", { scope: "col" }, "Line");
  table.tHead?.replaceChildren(element("tr", {}, corner, ...headings));
  table.tBodies[0].replaceChildren(...rows.flatMap((row) => tableRows(row, columns)));
  for (const menu of table.querySelectorAll("select")) {
    if (menu.name === focused) menu.focus({ preventScroll: true });
  }
}

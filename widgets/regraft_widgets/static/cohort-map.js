// The map of the trees, as the engine laid it out. A click opens a tree against the central one.

import { fill, html, setAttributes, svg } from "./dom.js";
import { onKeys } from "./keys.js";

const MAP_REACH_PX = 14;
const MAP_WAYS = { ArrowUp: [0, -1], ArrowDown: [0, 1], ArrowLeft: [-1, 0], ArrowRight: [1, 0] };

export class TreeMap {
  title = "Map";
  readout = html("span");
  cursor = null;
  current = null;

  constructor({ map, centre, colours }, cells, open) {
    Object.assign(this, { cells, spots: map.spots, caption: map.caption });
    this.centreRow = cells.positions.indexOf(centre);
    this.rings = {
      current: svg("circle", { class: "rg-ring is-current" }),
      cursor: svg("circle", { class: "rg-ring" }),
    };
    const openSpot = (spot) => spot && open([centre, cells.positions[spot.row]]);
    this.picture = svg(
      "svg",
      {
        class: "rg-tree-map",
        viewBox: `0 0 ${map.width} ${map.height}`,
        tabindex: 0,
        role: "application",
        "aria-label": "Map of the trees. Arrow keys choose one, and Enter opens it.",
        pointermove: (event) => this.point(this.spotAt(event)),
        pointerleave: () => this.point(null),
        // Not "click", whose place is rounded to whole pixels, and may then be another tree's.
        pointerup: (event) => event.button === 0 && openSpot(this.spotAt(event)),
      },
      map.spots.map(({ outline, cluster, row }) =>
        svg("path", { d: outline, fill: colours[cluster], "data-position": cells.positions[row] }),
      ),
      svg("path", { class: "rg-ring", d: map.lines }),
      Object.values(this.rings),
      map.tags.map(({ text, x, y, bold }) => svg("text", { x, y, class: bold && "is-bold" }, text)),
    );
    onKeys(this.picture, (key) => {
      const from = this.cursor ?? this.current ?? this.spots[0];
      if (key === "Enter" || key === " ") return () => openSpot(from);
      return key in MAP_WAYS && (() => this.point(this.nextFrom(from, MAP_WAYS[key])));
    });
    this.element = html("div", { class: "rg-cohort-figure" }, this.picture);
  }

  least(cost) {
    return this.spots.reduce((best, spot) => (cost(spot) < cost(best) ? spot : best));
  }

  spotAt({ clientX, clientY }) {
    const at = new DOMPoint(clientX, clientY).matrixTransform(this.picture.getScreenCTM().inverse());
    // In units of each spot's size, so that a heavy tree can be hit among the light ones on it.
    const gap = ({ x, y }) => Math.hypot(x - at.x, y - at.y);
    const spot = this.least((each) => gap(each) / each.radius);
    return gap(spot) < spot.radius + MAP_REACH_PX ? spot : null;
  }

  nextFrom(from, [across, down]) {
    const cost = ({ x, y }) => {
      const ahead = (x - from.x) * across + (y - from.y) * down;
      const aside = Math.abs((x - from.x) * down - (y - from.y) * across);
      return ahead > 0 ? ahead + 2 * aside : Infinity;
    };
    const spot = this.least(cost);
    return cost(spot) < Infinity ? spot : from;
  }

  showOpen(pair) {
    this.current = this.spots.find(({ row }) => this.cells.positions[row] === pair?.[1]) ?? null;
    this.point(this.cursor);
  }

  point(cursor) {
    this.cursor = cursor;
    for (const [name, ring] of Object.entries(this.rings)) {
      const { x, y, radius } = this[name] ?? { x: 0, y: 0, radius: 0 };
      setAttributes(ring, { cx: x, cy: y, r: 1.25 * radius + 3, display: !this[name] && "none" });
    }
    const row = (cursor ?? this.current)?.row;
    if (row === undefined) return fill(this.readout, "Click a tree to open it below.");
    const { ends, names, weights } = this.cells;
    const distance = html("b", {}, this.cells.said([this.centreRow, row]));
    const word = ends[0] ? "with" : "from"; // equal trees have a similarity of 1
    const against = [row !== this.centreRow && [distance, ` ${word} `], "the central tree"];
    return fill(this.readout, html("b", {}, names[row]), ` (weight ${weights[row]}): `, against);
  }
}

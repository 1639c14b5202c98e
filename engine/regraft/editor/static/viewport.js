// Zoom and scrolling: which part of a drawing a canvas shows.

import { clamp, setIfChanged, svg } from "./dom.js";

export const MARGIN = 12;
const LARGEST_FIT = 1.3;
const ZOOM_RANGE = [0.01, 4];
export const LEGIBLE = 1; // a figure's smallest type is 11 px

export class Viewport {
  constructor(canvas, drawing) {
    Object.assign(this, { canvas, drawing, scale: 1, size: [0, 0], scrolled: [0, 0] });
    this.extent = { width: 1, height: 1 };
    this.zoomed = false; // by the user, whose scale an edit then leaves alone
    this.paper = canvas.appendChild(svg("svg", {}, drawing.element));
    canvas.addEventListener("scroll", () => this.follow());
  }

  // Kept, because reading it in the middle of a redrawing would lay the page out twice.
  measure() {
    this.size = [this.canvas.offsetWidth, this.canvas.offsetHeight];
  }

  // Where the drawing's corner lies on the canvas, and its scale.
  get view() {
    return { x: this.left - this.scrolled[0], y: MARGIN - this.scrolled[1], scale: this.scale };
  }

  get left() {
    return Math.max(MARGIN, (this.size[0] - this.extent.width * this.scale) / 2);
  }

  scaleToFit(size = this.size) {
    const [across, down] = size.map((length) => Math.max(1, length - 2 * MARGIN));
    const largest = LARGEST_FIT * (this.canvas.closest(".is-full") ? 1.5 : 1);
    return Math.min(largest, across / this.extent.width, down / this.extent.height);
  }

  rescale(scale) {
    this.scale = scale;
    const width = Math.floor(this.left + this.extent.width * scale + MARGIN / 2);
    const height = Math.floor(MARGIN + this.extent.height * scale + MARGIN / 2);
    setIfChanged(this.paper, "width", `${width}`);
    setIfChanged(this.paper, "height", `${height}`);
    const transform = `translate(${this.left} ${MARGIN}) scale(${scale})`;
    setIfChanged(this.drawing.element, "transform", transform);
    if (this.scrolled.some(Boolean)) this.follow();
    else this.cull();
  }

  fit() {
    this.zoomed = true;
    this.rescale(this.scaleToFit());
  }

  pan(across, down) {
    this.canvas.scrollBy(-across, -down);
    this.follow();
  }

  zoom(factor, about = this.size.map((length) => length / 2)) {
    const { x, y, scale } = this.view;
    this.zoomed = true;
    this.rescale(clamp(scale * factor, ...ZOOM_RANGE));
    this.put([(about[0] - x) / scale, (about[1] - y) / scale], about);
  }

  // Scrolls a point of the drawing to a point of the canvas, as far as it goes.
  put([x, y], [toX, toY]) {
    this.canvas.scrollTo(this.left + x * this.scale - toX, MARGIN + y * this.scale - toY);
    this.follow();
  }

  shows(area, { x, y, scale } = this.view) {
    const [left, top] = [x + area.x * scale, y + area.y * scale];
    const [right, bottom] = [left + area.width * scale, top + area.height * scale];
    return left >= 0 && top >= 0 && right <= this.size[0] && bottom <= this.size[1];
  }

  // Brings an area to the middle, unless it is in view.
  bringIntoView(area) {
    if (this.shows(area)) return;
    const middle = [area.x + area.width / 2, area.y + area.height / 2];
    this.put(middle, [this.size[0] / 2, this.size[1] / 2]);
  }

  follow() {
    this.scrolled = [this.canvas.scrollLeft, this.canvas.scrollTop];
    this.cull();
  }

  cull() {
    const { x, y, scale } = this.view;
    const corners = [-x, -y, this.size[0] - x, this.size[1] - y];
    this.canvas.classList.toggle("has-more", corners[3] < this.extent.height * scale - MARGIN / 2);
    this.drawing.showWithin(corners.map((length) => length / scale));
  }
}

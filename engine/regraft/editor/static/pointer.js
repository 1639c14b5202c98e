// Mouse, pen and touch on one sheet: hover, select, drag a node, pan and zoom.

import { clamp, html } from "./dom.js";

const DRAG_FROM_PX = 5;
const EDGE_PX = 24;
const GHOST_PX = 160;
const DOUBLE_CLICK_MS = 400;
const OPEN_AFTER_MS = 700;
const MANY_LABELS = 4;

export function followPointer(sheet, stage, tools) {
  const { canvas, viewport } = sheet;
  const ghost = html("div", { class: "rg-ghost" });
  let press = null;
  let clicked = null; // a "dblclick" has its place rounded, which may then be in the next row
  let opening = null;
  let openedAt = -Infinity;
  // One click opens a fold, so the rest of a double-click must not shut it again.
  const justOpened = () => performance.now() - openedAt < DOUBLE_CLICK_MS;

  function spotUnder({ clientX, clientY }) {
    const spot = stage.spotAt(canvas.getRootNode().elementFromPoint(clientX, clientY));
    if (!spot || !tools.carried) return spot;
    if (spot.ribbon) return null;
    const { top, bottom } = stage.boxOf(spot).element.getBoundingClientRect();
    return { ...spot, below: tools.carried.operation === "place" && clientY > (top + bottom) / 2 };
  }

  function hover(spot) {
    if (JSON.stringify(spot) === JSON.stringify(stage.marks.hovered)) return;
    stage.mark({ hovered: spot });
    clearTimeout(opening);
    if (tools.carried && stage.boxOf(spot)?.kind === "fold") {
      opening = setTimeout(() => tools.carried && tools.fold(spot), OPEN_AFTER_MS);
    }
  }

  function begin() {
    const draggable = press.spot && !press.spot.ribbon && stage.boxOf(press.spot)?.kind !== "fold";
    press.mode = draggable && tools.pickUp(press.spot, { dragged: true }) ? "carry" : "pan";
    if (press.mode !== "carry") return;
    ghost.textContent = tools.carried.name;
    stage.element.append(ghost);
    requestAnimationFrame(panAtEdges);
  }

  // A target that is out of view comes in while the node is held near the edge.
  function panAtEdges() {
    if (press?.mode !== "carry") return;
    if (!tools.carried) return ghost.remove();
    const { left, top, right, bottom } = canvas.getBoundingClientRect();
    const { clientX: x, clientY: y } = press.last;
    const push = (at, low, high) =>
      (clamp(low + EDGE_PX - at, 0, EDGE_PX) - clamp(at - high + EDGE_PX, 0, EDGE_PX)) / 3;
    const [across, down] = [push(x, left, right), push(y, top, bottom)];
    if (across || down) viewport.pan(across, down);
    requestAnimationFrame(panAtEdges);
  }

  function click({ spot, onCount }) {
    if (justOpened()) return;
    const box = stage.boxOf(spot);
    if (tools.carried) return box?.kind === "fold" ? tools.fold(spot) : tools.drop(spot);
    stage.mark({ selected: spot });
    if (!box || tools.locked || spot.ribbon) return;
    if (box.kind === "fold" || onCount) openedAt = performance.now();
    if (box.kind === "fold") tools.fold(spot);
    else if (onCount) tools.expand(spot);
    else if (spot.label !== null) stage.bringIntoView(spot.label, spot.side);
  }

  function release() {
    const ended = press;
    press = null;
    ghost.remove();
    return ended;
  }

  canvas.addEventListener("pointerdown", (event) => {
    const { offsetX, offsetY, target } = event;
    const onScrollBar =
      target === canvas && (offsetX >= canvas.clientWidth || offsetY >= canvas.clientHeight);
    if (event.button !== 0 || press || onScrollBar) return;
    const onCount = target.matches(".is-count");
    press = { spot: spotUnder(event), onCount, first: event, last: event, mode: "click" };
    canvas.setPointerCapture(event.pointerId);
    canvas.focus({ preventScroll: true });
  });

  canvas.addEventListener("pointermove", (event) => {
    if (!press) return hover(spotUnder(event));
    if (event.pointerId !== press.first.pointerId) return;
    const since = ({ clientX, clientY }) => [event.clientX - clientX, event.clientY - clientY];
    if (press.mode === "click" && Math.hypot(...since(press.first)) >= DRAG_FROM_PX) begin();
    if (press.mode === "pan") viewport.pan(...since(press.last));
    if (press.mode === "carry") {
      const { left, top, width } = stage.element.getBoundingClientRect();
      const x = event.clientX - left;
      const across = x > width - GHOST_PX ? `calc(${x - 12}px - 100%)` : `${x + 12}px`;
      ghost.style.translate = `${across} ${event.clientY - top + 12}px`;
      hover(spotUnder(event));
    }
    press.last = event;
  });

  canvas.addEventListener("pointerup", (event) => {
    if (event.pointerId !== press?.first.pointerId) return;
    const ended = release();
    clicked = ended.last;
    if (ended.mode === "click") click(ended);
    else if (ended.mode === "carry" && tools.carried) tools.drop(spotUnder(event));
  });

  canvas.addEventListener("pointercancel", () => release() && tools.putBack());
  canvas.addEventListener("pointerleave", () => hover(null));

  canvas.addEventListener("dblclick", () => {
    if (justOpened() || !clicked) return;
    const spot = spotUnder(clicked);
    const box = stage.boxOf(spot);
    if (!spot) viewport.fit();
    else if (box.kind !== "fold" && !tools.locked && !spot.ribbon) {
      const isLarge = box.hidden.length > 0 || box.labels.length > MANY_LABELS;
      if (isLarge || !box.children.length) tools.expand(spot);
      else tools.fold(spot);
    }
  });

  const wheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const { left, top } = canvas.getBoundingClientRect();
    const about = [event.clientX - left, event.clientY - top];
    viewport.zoom(Math.exp(-clamp(event.deltaY, -25, 25) / 100), about);
  };
  canvas.addEventListener("wheel", wheel, { passive: false });
}

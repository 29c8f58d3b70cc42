// Labels, in screen pixels. The most important go first, each to the best free spot around what it names.
// Those without room appear on zooming in.

const FONT = 'system-ui, "Segoe UI", "Noto Sans", sans-serif';
const DIRECTIONS = [[0, 1], [0, -1], [1, 0], [-1, 0], [1, 1], [-1, 1], [1, -1], [-1, -1]];
const LINE = 12;

const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const shorten = (text) => ([...text].length > 24 ? [...text].slice(0, 23).join("") + "…" : text);
const inkOn = (colour) => (["#0072B2", "#009E73", "#D55E00"].includes(colour) ? "#ffffff" : "#10151c");

/** A text on one line and, if it has a space, on two. */
function wrappings(text) {
  const offCentre = (at) => Math.abs(2 * at - text.length);
  const [cut] = [...text.matchAll(/ /g)].map((space) => space.index).sort((a, b) => offCentre(a) - offCentre(b));
  return cut && text.length > 9 ? [[text], [text.slice(0, cut), text.slice(cut + 1)]] : [[text]];
}

class Labeller {
  /** `spots` are the circles that no label may cover, and `trail` the points along the answer's links. */
  constructor(context, spots, trail) {
    Object.assign(this, { context, spots, trail, boxes: [], written: [] });
  }

  /** Whether a w × h box around (x, y) is in view, and clear of people and of other labels. */
  isFree(box, margin, spots = this.spots) {
    const { x, y, w, h } = box, { clientWidth, clientHeight } = this.context.canvas;
    const clear = (other) => Math.abs(other.x - x) > (other.w + w) / 2 + margin || Math.abs(other.y - y) > (other.h + h) / 2 + margin;
    return x > w / 2 + 2 && y > h / 2 && x + w / 2 + 2 < clientWidth && y + h / 2 < clientHeight &&
      this.boxes.every(clear) && spots.every((spot) => gapTo(spot, box) > spot.r + (spot.ringed ? 2 : -1));
  }

  nameArea(text, colour, outline, lift, mayCover) {
    const { context } = this;
    context.font = `600 11.5px ${FONT}`;
    const w = context.measureText(text).width + 14, h = 18;
    const xs = outline.map((point) => point.x), middle = (Math.min(...xs) + Math.max(...xs)) / 2;
    const byHeight = [...outline].sort((a, b) => a.y - b.y);
    const rims = [[byHeight[0], -lift], [byHeight.at(-1), lift]].map(([{ x, y }, off]) => ({ x: (x + middle) / 2, y: y + off, w, h }));
    if (rims[0].y + rims[1].y > 1.1 * context.canvas.clientHeight) rims.reverse();
    // In a crowded picture, a group's name matters more than the few people whom it hides.
    const over = { x: middle, y: (rims[0].y + rims[1].y) / 2, w, h };
    const centre = rims.find((box) => this.isFree(box, 1)) ?? (mayCover && this.isFree(over, 1, []) ? over : null);
    if (!centre) return;
    this.boxes.push(centre);
    context.fillStyle = colour;
    context.beginPath();
    context.roundRect(centre.x - w / 2, centre.y - h / 2, w, h, h / 2);
    context.fill();
    context.fillStyle = inkOn(colour);
    context.fillText(text, centre.x, centre.y + 0.5);
  }

  /** A minor name is written only where it hides no link of the answer and cannot be taken for a neighbour's. */
  nameSpot(spot, colour, minor) {
    const { context } = this, reach = spot.r + (spot.ringed ? 4.5 : 1.5);
    context.font = `${spot.bold ? 700 : 400} 11px ${FONT}`;
    const around = wrappings(shorten(spot.label)).flatMap((lines) => {
      const w = Math.max(...lines.map((line) => context.measureText(line).width)) + 3, h = LINE * lines.length;
      return DIRECTIONS.map(([right, down]) => {
        const x = spot.x + right * (down ? Math.max(w / 2 - 2, 0) : w / 2 + reach);
        const inView = clamp(x, w / 2 + 3, context.canvas.clientWidth - w / 2 - 3);
        return { lines, w, h, x: down && Math.abs(inView - spot.x) < w / 2 ? inView : x, y: spot.y + down * (h / 2 + reach) };
      });
    });
    // A ring draws the eye, so a name is taken for a ringed person's from further away.
    const confusion = (other, box) => {
      const [range, penalty] = other.ringed ? [16, 5] : [3.5, 2];
      return other !== spot && gapTo(other, box) < other.r + range ? penalty : 0;
    };
    const cost = (box) =>
      this.trail.filter((point) => gapTo(point, box) < 2).length + this.spots.reduce((sum, other) => sum + confusion(other, box), 0);
    const [best] = around.filter((box) => this.isFree(box, minor ? 2 : 0.5))
      // Groups stand in even rows, where a name is clearest if it is always below.
      .map((box) => ({ ...box, cost: spot.figure ? 0 : cost(box) }))
      .sort((a, b) => a.cost - b.cost);
    const box = best ?? (spot.picked ? around[0] : null);
    if (!box || (minor && box.cost)) return;
    this.boxes.push(box);
    context.fillStyle = colour;
    box.lines.forEach((line, i) => {
      const y = box.y - box.h / 2 + LINE * (i + 0.55);
      context.strokeText(line, box.x, y);
      context.fillText(line, box.x, y);
    });
    this.written.push(spot.label);
  }
}

/** How far a point is from a box. */
function gapTo(point, { x, y, w, h }) {
  const across = Math.max(Math.abs(point.x - x) - w / 2, 0), down = Math.max(Math.abs(point.y - y) - h / 2, 0);
  return Math.sqrt(across * across + down * down);
}

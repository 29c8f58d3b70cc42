// One side of the picture. vis-network draws people and links; areas, rings and labels are painted around them.

const FONT = 'system-ui, "Segoe UI", "Noto Sans", sans-serif';
const MARGIN = 38;
const FADED = 0.14;

const themeColour = (name) => getComputedStyle(document.getElementById("graph")).getPropertyValue(`--${name}`).trim();
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const shorten = (text) => ([...text].length > 24 ? [...text].slice(0, 23).join("") + "…" : text);
const overlap = (a, b) => a.x < b.x + b.w && b.x < a.x + a.w && a.y < b.y + b.h && b.y < a.y + a.h;
const inkOn = (colour) => (["#0072B2", "#009E73", "#D55E00"].includes(colour) ? "#ffffff" : "#10151c");

/** Kinds of link differ in line as well as in colour. */
function lineOf(kind) {
  return {
    plain: { colour: themeColour("link"), width: 1, opacity: 0.6, dashes: false },
    added: { colour: themeColour("added"), width: 2.6, opacity: 1, dashes: [6, 5] },
    kept: { colour: themeColour("ink"), width: 1.8, opacity: 0.85, dashes: false },
    dropped: { colour: themeColour("link"), width: 1, opacity: 0.42, dashes: [1, 4] },
  }[kind];
}

/** The convex hull, by Andrew's monotone chain. */
function hull(points) {
  const sorted = [...points].sort((a, b) => a.x - b.x || a.y - b.y);
  const turn = (a, b, c) => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
  const half = (run) => run.reduce((chain, point) => {
    while (chain.length > 1 && turn(chain.at(-2), chain.at(-1), point) <= 0) chain.pop();
    return [...chain, point];
  }, []).slice(0, -1);
  return points.length < 3 ? sorted : [...half(sorted), ...half(sorted.reverse())];
}

class Panel {
  constructor(element, side) {
    this.element = element;
    this.side = side;
    this.spots = new Map();
    this.areas = [];
    this.network = new vis.Network(element, {}, VIS_OPTIONS);
    this.network.on("beforeDrawing", (context) => this.paintAreas(context));
    this.network.on("afterDrawing", (context) => this.paintOver(context));
    // A plain turn of the wheel scrolls the page; with Ctrl, as in a pinch, it zooms.
    element.addEventListener("wheel", (event) => event.ctrlKey || event.metaKey || event.stopPropagation(), true);
  }

  /** Draw a view, fading all but the `chosen` person and their contacts. */
  show(view, chosen, camera) {
    this.fit(view);
    const edges = view.edges.filter((edge) => edge[this.side]);
    const touches = (edge) => edge.from === chosen || edge.to === chosen;
    const near = new Set([chosen, ...edges.filter(touches).flatMap((edge) => [edge.from, edge.to])]);
    for (const spot of this.spots.values()) {
      spot.faded = chosen !== null && !near.has(spot.id);
      spot.bold = spot.id === chosen || (spot.ringed && !view.ofGroups);
      if (spot.id === chosen) spot.rank = Infinity;
    }
    const paper = themeColour("paper");
    const nodes = [...this.spots.values()].map(({ id, x, y, r, title, style, faded }) => {
      const { colour, shape } = scene.legend[style[this.side]];
      return {
        id, x, y, title, size: r, shape: view.ofGroups ? "dot" : shape, borderWidth: 1.2, opacity: faded ? 0.22 : 1,
        color: { background: colour, border: paper },
      };
    });
    const heaviest = view.edges.reduce((most, edge) => Math.max(most, edge.weight), 0);
    const even = view.edges.every((edge) => edge.weight === heaviest);
    const lines = Object.fromEntries(["plain", "added", "kept", "dropped"].map((kind) => [kind, lineOf(kind)]));
    const crowding = view.ofGroups ? 0.55 : clamp(Math.sqrt(200 / edges.length), 0.35, 1);
    const addedWidth = clamp(Math.sqrt(20 / edges.filter((edge) => edge.after === "added").length), 0.55, 1);
    const drawn = edges.map((edge, id) => {
      const kind = edge[this.side], line = lines[kind], quiet = kind === "plain" || kind === "dropped";
      const heft = even || kind === "dropped" || (view.ofGroups && edges.length > 30) ? 1 : 0.75 + (quiet ? 2.5 : 1) * Math.sqrt(edge.weight / heaviest) ** 1.5;
      let opacity = line.opacity * (quiet ? crowding : 1);
      if (chosen !== null) opacity = touches(edge) ? 1 : opacity * FADED;
      return {
        id, from: edge.from, to: edge.to, title: edge.title, dashes: line.dashes,
        width: line.width * heft * (kind === "added" ? addedWidth : 1),
        color: { color: line.colour, opacity, inherit: false },
        // Curved, so that weight added to an existing link lies beside it.
        smooth: kind === "added" && { enabled: true, type: "curvedCW", roundness: 0.14 },
      };
    });
    this.network.setSize("100%", "100%");
    this.network.setData({ nodes, edges: drawn });
    this.network.moveTo(camera);
  }

  /** Turn layout units into pixels, so that the view fills the panel at a zoom of 1. */
  fit(view) {
    const [across, down] = [["x", this.element.clientWidth], ["y", this.element.clientHeight]].map(([axis, room]) => {
      const values = view.nodes.map((node) => node[axis]), low = Math.min(...values), high = Math.max(...values);
      return { middle: (low + high) / 2, scale: Math.min(Math.max(room - 2 * MARGIN, 40) / (high - low), 90) };
    });
    this.unit = Math.min(across.scale, down.scale);
    const place = (value, axis) => (value - axis.middle) * Math.min(axis.scale, 1.9 * this.unit);
    this.spots = new Map(view.nodes.map((node) => {
      const r = node.radius ? Math.min(node.radius * this.unit, 30) : node.size * clamp(0.2 * this.unit, 3.2, 8);
      return [node.id, { ...node, x: place(node.x, across), y: place(node.y, down), r }];
    }));
    this.areas = view.areas.map(({ group, nodes }) => ({ group, outline: hull(nodes.map((node) => this.spots.get(node.id))) }));
    this.padding = clamp(0.42 * this.unit, 7, 20);
  }

  nodeAt({ x, y }) {
    const reach = (spot) => Math.hypot(spot.x - x, spot.y - y) - spot.r;
    const nearest = [...this.spots.values()].sort((a, b) => reach(a) - reach(b))[0];
    return nearest && reach(nearest) < 6 / this.network.getScale() ? nearest.id : null;
  }

  paintAreas(context) {
    context.save();
    context.globalAlpha = document.querySelector(".graph.dark") ? 0.16 : 0.11;
    for (const { group, outline } of this.areas) {
      const outwards = (a, b) => Math.atan2(b.y - a.y, b.x - a.x) - Math.PI / 2;
      context.beginPath();
      outline.forEach((point, i) => {
        const start = outwards(outline.at(i - 1), point), next = outline[(i + 1) % outline.length];
        context.arc(point.x, point.y, this.padding, start, next === point ? start + 2 * Math.PI : outwards(point, next));
      });
      context.fillStyle = scene.legend[group].colour;
      context.fill();
    }
    context.restore();
  }

  /** Rings, figures and labels are painted in screen pixels, so that text keeps its size at any zoom. */
  paintOver(context) {
    const scale = this.network.getScale(), ratio = context.canvas.width / context.canvas.clientWidth;
    const onScreen = (spot) => ({ ...spot, ...this.network.canvasToDOM(spot), r: spot.r * scale });
    const spots = [...this.spots.values()].filter((spot) => !spot.faded).map(onScreen).sort((a, b) => b.rank - a.rank);
    context.save();
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
    context.strokeStyle = themeColour("ink");
    for (const spot of spots) {
      if (spot.ringed && this.side === "before") {
        context.lineWidth = spot.r < 5 || spot.figure ? 1.3 : 2;
        context.beginPath();
        context.arc(spot.x, spot.y, spot.r + context.lineWidth + 1.2, 0, 2 * Math.PI);
        context.stroke();
      }
      if (spot.figure?.[this.side]) {
        context.font = `600 ${clamp(0.8 * spot.r, 9, 13)}px ${FONT}`;
        context.fillStyle = inkOn(scene.legend[spot.style[this.side]].colour);
        context.fillText(spot.figure[this.side], spot.x, spot.y + 0.5, 1.9 * spot.r);
      }
    }
    this.paintLabels(context, spots, onScreen);
    context.restore();
  }

  /** Label the most important first, each in the first free spot around it. The rest appear on zooming in. */
  paintLabels(context, spots, onScreen) {
    const [paper, ink] = ["paper", "ink"].map(themeColour), { clientWidth, clientHeight } = this.element;
    const taken = spots.map(({ x, y, r }) => ({ x: x - r, y: y - r, w: 2 * r, h: 2 * r })), labels = [];
    const claim = (w, h, centres, insist) => {
      const boxes = centres.map(([x, y]) => ({ x: x - w / 2, y: y - h / 2, w, h }))
        .filter((box) => box.x > 0 && box.y > 0 && box.x + w < clientWidth && box.y + h < clientHeight);
      const clear = boxes.filter((box) => !labels.some((other) => overlap(box, other)));
      const box = clear.find((box) => !taken.some((other) => overlap(box, other))) ?? (insist ? clear[0] : null);
      if (box) labels.push(box);
      return box;
    };

    context.font = `600 11.5px ${FONT}`;
    for (const { group, outline } of this.areas.filter((area) => area.outline.length > 1 || this.areas.length < 12)) {
      const text = shorten(titleOf(group)), w = context.measureText(text).width + 14, points = outline.map(onScreen);
      const [xs, ys] = ["x", "y"].map((axis) => points.map((point) => point[axis]));
      const middle = (Math.min(...xs) + Math.max(...xs)) / 2, lift = this.padding * this.network.getScale() + 6;
      const rims = [[middle, Math.min(...ys) - lift], [middle, Math.max(...ys) + lift]];
      const box = claim(w, 18, rims[0][1] + rims[1][1] > 1.2 * clientHeight ? rims.reverse() : rims, false);
      if (!box) continue;
      context.fillStyle = scene.legend[group].colour;
      context.beginPath();
      context.roundRect(box.x, box.y, w, 18, 9);
      context.fill();
      context.fillStyle = inkOn(scene.legend[group].colour);
      context.fillText(text, box.x + w / 2, box.y + 9.5);
    }

    Object.assign(context, { strokeStyle: paper, fillStyle: ink, lineWidth: 2.5 });
    const written = [], most = 60 * this.network.getScale();
    for (const { x, y, r, label, bold, ringed } of spots) {
      if (written.length >= most && !bold && spots.length > 80) break;
      context.font = `${bold ? 700 : 400} 11px ${FONT}`;
      const text = shorten(label), w = context.measureText(text).width + 4, gap = r + (ringed ? 4 : 1);
      const dx = gap + w / 2, dy = gap + 6.5, slide = Math.max(w / 2 - r, 0);
      const around = [[0, dy], [0, -dy], [dx, 0], [-dx, 0], [slide, dy], [-slide, dy], [slide, -dy], [-slide, -dy]];
      const box = claim(w, 12, around.map(([right, down]) => [x + right, y + down]), bold);
      if (!box) continue;
      context.strokeText(text, box.x + w / 2, box.y + 6.5);
      context.fillText(text, box.x + w / 2, box.y + 6.5);
      written.push(label);
    }
    // A canvas says nothing to a screen reader.
    this.element.setAttribute("aria-description", written.join("\n"));
  }
}

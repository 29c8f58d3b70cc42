// One side of the picture. vis-network draws people and links; areas, rings and labels are painted around them.

const MARGIN = 38;
const BENDS = [0.14, 0.24, 0.34];
const YELLOW = "#F0E442"; // Too pale to see on white without an outline.
const DARK_YELLOW = "#8a8200";
const FADED_PERSON = 0.22;
const FADED_LINK = 0.14;
const CLICK_REACH = 6; // Pixels by which a click may miss.
// Pixels between neighbours: with more, every name that fits is written; with fewer, groups' names may cover people.
const ROOMY = 24, CROWDED = 14;
const NAMES_A_PIXEL = 0.06;
const FEW_AREAS = 12; // Among more, a group of one is not named.
const MOST_ROUTED = 100; // Routing a link looks at everyone, so a larger answer is bent all one way.

const themeColour = (name) => getComputedStyle(document.getElementById("graph")).getPropertyValue(`--${name}`).trim();

/** Kinds of link differ in line as well as in colour. */
function lineOf(kind) {
  return {
    plain: { colour: themeColour("link"), width: 1, opacity: 0.6, dashes: false },
    added: { colour: themeColour("added"), width: 2.8, opacity: 1, dashes: [5, 5] },
    kept: { colour: themeColour("ink"), width: 1.8, opacity: 0.85, dashes: false },
    dropped: { colour: themeColour("link"), width: 1, opacity: 0.6, dashes: [2, 4] },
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

/** Points along the arc that vis-network draws for a "curvedCW" link. */
function curve(from, to, roundness) {
  const dx = to.x - from.x, dy = to.y - from.y, length = Math.hypot(dx, dy), share = (1 + roundness) / 2;
  const angle = Math.atan2(-dy, dx) + share * Math.PI, steps = Math.ceil(length / 8);
  const via = { x: from.x + share * length * Math.sin(angle), y: from.y + share * length * Math.cos(angle) };
  return Array.from({ length: steps }, (_, i) => {
    const t = (i + 0.5) / steps, along = (axis) => (1 - t) ** 2 * from[axis] + 2 * t * (1 - t) * via[axis] + t ** 2 * to[axis];
    return { x: along("x"), y: along("y") };
  });
}

/** How far a point is from the straight line between two others. */
function distanceToLine(point, from, to) {
  const dx = to.x - from.x, dy = to.y - from.y;
  const along = clamp(((point.x - from.x) * dx + (point.y - from.y) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return Math.hypot(from.x + along * dx - point.x, from.y + along * dy - point.y);
}

/** One drawing of a view: the network as it is ("before"), or with an answer or the groups ("after"). */
class Side {
  constructor(element, side) {
    Object.assign(this, { element, side, spots: new Map(), routes: new Map(), edges: [], areas: [], trail: [] });
    this.network = new vis.Network(element, {}, VIS_OPTIONS);
    // No key does anything in the drawing, so Tab goes straight on to the search box.
    element.querySelector(".vis-network").tabIndex = -1;
    this.network.on("beforeDrawing", (context) => this.paintAreas(context));
    this.network.on("afterDrawing", (context) => this.paintOver(context));
    // A plain turn of the wheel scrolls the page; with Ctrl, as in a pinch, it zooms.
    element.addEventListener("wheel", (event) => event.ctrlKey || event.metaKey || event.stopPropagation(), true);
  }

  /** Draw a view. `picked` holds nobody, a person or a link's two people, and all that it does not touch fades. */
  show(view, picked, camera) {
    this.fit(view);
    this.lookOf = view.lookOf;
    this.edges = view.edges.filter((edge) => edge[this.side]);
    const stressed = new Set(picked.length ? this.edges.filter((edge) => picked.every((person) => touches(edge, person))) : []);
    const lit = new Set([...picked, ...[...stressed].flatMap((edge) => [edge.from, edge.to])]);
    for (const spot of this.spots.values()) {
      spot.picked = picked.includes(spot.id);
      spot.faded = picked.length > 0 && !lit.has(spot.id);
      spot.bold = spot.picked || (spot.ringed && !view.ofGroups);
      if (picked.length) spot.major = true;
      if (spot.picked) spot.rank = Infinity;
    }
    // Both sides keep their labels off the answer's links, so that no label moves between before and after.
    const answer = view.edges.filter(inAnswer);
    this.routes = new Map((answer.length > MOST_ROUTED ? [] : answer).map((edge) => [edge, this.route(edge)]));
    this.trail = [...this.routes.values()].flatMap((route) => route.points);
    this.resize();
    // People may move, and a tooltip that stayed would then name the wrong one.
    this.element.querySelector(".vis-tooltip")?.style.setProperty("visibility", "hidden");
    this.network.setData({ nodes: this.visNodes(), edges: this.visEdges(view, answer, picked.length ? stressed : null) });
    this.network.moveTo(camera);
  }

  /** Whole pixels, or the browser would stretch and blur the picture. */
  resize() {
    this.network.setSize(`${this.element.clientWidth}px`, `${this.element.clientHeight}px`);
  }

  /** Members are filled, and people of unknown group hollow. */
  visNodes() {
    const paper = themeColour("paper");
    return [...this.spots.values()].map(({ id, x, y, r, title, style, faded, hollow }) => {
      const { colour, shape } = this.lookOf(style[this.side]), dark = colour === YELLOW ? DARK_YELLOW : null;
      const color = hollow ? { background: paper, border: dark ?? colour } : { background: colour, border: dark ?? paper };
      return { id, x, y, title, size: r, shape, color, borderWidth: hollow ? 1.4 : 1.2, opacity: faded ? FADED_PERSON : 1 };
    });
  }

  /** Heavier links are thicker, and the more links there are, the fainter is each. */
  visEdges(view, answer, stressed) {
    const heaviest = view.edges.reduce((most, edge) => Math.max(most, edge.weight), 0);
    const even = view.edges.every((edge) => edge.weight === heaviest) || (view.ofGroups && this.edges.length > 30);
    const lines = Object.fromEntries(["plain", "added", "kept", "dropped"].map((kind) => [kind, lineOf(kind)]));
    const crowding = view.ofGroups ? 0.8 : clamp(Math.sqrt(200 / this.edges.length), 0.3, 1);
    const addedWidth = clamp(Math.sqrt(12 / answer.length), 0.55, 1);
    return this.edges.map((edge, id) => {
      const kind = edge[this.side], line = lines[kind], quiet = kind === "plain" || kind === "dropped";
      const heft = even || kind === "dropped" ? 1 : 0.75 + (quiet ? 2.5 : 1) * (edge.weight / heaviest) ** 0.75;
      let opacity = line.opacity * (quiet ? crowding : 1);
      if (stressed) opacity = stressed.has(edge) ? 1 : opacity * FADED_LINK;
      const { from, to, roundness = BENDS[0] } = this.routes.get(edge) ?? edge;
      return {
        id, from, to, title: edge.title, width: line.width * heft * (kind === "added" ? addedWidth : 1),
        dashes: line.dashes && line.dashes.map((length) => length * Math.max(heft, 1)),
        color: { color: line.colour, opacity, inherit: false },
        smooth: kind === "added" && { enabled: true, type: "curvedCW", roundness },
      };
    });
  }

  /** Turn layout units into pixels, so that the view fills the side at a zoom of 1. */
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
    this.areas = view.areas.sort((a, b) => b.nodes.length - a.nodes.length).map(({ group, nodes }) => ({ group, outline: hull(nodes.map((node) => this.spots.get(node.id))) }));
    this.padding = clamp(0.42 * this.unit, 7, 20);
  }

  /** An added link is bent, to lie beside any existing one, and to the side where it runs through nobody. */
  route(edge) {
    const others = [...this.spots.values()].filter((spot) => spot.id !== edge.from && spot.id !== edge.to);
    const routes = (edge.after === "added" ? BENDS : [0]).flatMap((roundness) =>
      [[edge.from, edge.to], [edge.to, edge.from]].map(([from, to]) => {
        const points = curve(this.spots.get(from), this.spots.get(to), roundness);
        const grazed = others.filter((spot) => points.some(({ x, y }) => (spot.x - x) ** 2 + (spot.y - y) ** 2 < (spot.r + 5) ** 2));
        return { from, to, roundness, points, grazed: grazed.length };
      }));
    return routes.sort((a, b) => a.grazed - b.grazed)[0];
  }

  nodeAt({ x, y }) {
    const reach = (spot) => Math.hypot(spot.x - x, spot.y - y) - spot.r;
    const nearest = [...this.spots.values()].sort((a, b) => reach(a) - reach(b))[0];
    return nearest && reach(nearest) < CLICK_REACH / this.network.getScale() ? nearest.id : null;
  }

  /** The two people of the link under a point, or nobody. */
  linkAt(point) {
    let nearest = [], least = CLICK_REACH / this.network.getScale();
    for (const edge of this.edges) {
      const ends = [edge.from, edge.to].map((person) => this.spots.get(person));
      const bent = edge[this.side] === "added" ? (this.routes.get(edge)?.points ?? curve(...ends, BENDS[0])) : [];
      const path = bent.length > 1 ? bent : ends;
      const distance = Math.min(...path.slice(1).map((to, i) => distanceToLine(point, path[i], to)));
      if (distance < least) [nearest, least] = [[edge.from, edge.to], distance];
    }
    return nearest;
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
        context.lineWidth = spot.figure ? 1.3 : clamp(spot.r - 3, 0.7, 2);
        context.beginPath();
        context.arc(spot.x, spot.y, spot.r + 1.6 * context.lineWidth, 0, 2 * Math.PI);
        context.stroke();
      }
      if (spot.figure?.[this.side]) {
        context.font = `600 ${clamp(0.8 * spot.r, 9, 13)}px ${FONT}`;
        context.fillStyle = inkOn(this.lookOf(spot.style[this.side]).colour);
        context.fillText(spot.figure[this.side], spot.x, spot.y + 0.5, 1.9 * spot.r);
      }
    }
    this.paintLabels(context, spots, onScreen);
    context.restore();
  }

  paintLabels(context, spots, onScreen) {
    const [paper, ink, muted] = ["paper", "ink", "muted"].map(themeColour), scale = this.network.getScale();
    const labeller = new Labeller(context, spots, this.trail.map((point) => this.network.canvasToDOM(point)));
    const crowded = this.unit * scale < CROWDED;
    for (const { group, outline } of this.areas.filter((area) => area.outline.length > 1 || this.areas.length < FEW_AREAS)) {
      labeller.nameArea(shorten(titleOf(group)), scene.legend[group].colour, outline.map(onScreen), this.padding * scale + 6, crowded);
    }
    Object.assign(context, { strokeStyle: paper, lineWidth: 2.5 });
    const anyMajor = spots.some((spot) => spot.major);
    // Where people are small and close, even the names that would fit make the picture hard to read.
    const most = this.unit * scale > ROOMY ? Infinity : NAMES_A_PIXEL * scale * this.element.clientWidth;
    for (const spot of spots) {
      const minor = !spot.major && (anyMajor || spot.hollow);
      const room = labeller.written.length < (spot.hollow ? most / 3 : most);
      if (spot.major || spot.figure || room) labeller.nameSpot(spot, minor ? muted : ink, minor);
    }
    // A canvas says nothing to a screen reader.
    this.element.setAttribute("aria-description", labeller.written.join("\n"));
  }
}

// What to draw. A view is {nodes, edges, areas, note, lookOf}, in layout units, and serves both sides of a comparison:
// whatever differs between them is given as {before, after}.

const MOST_CONTACTS = 120;
// In an overview, each group is joined to this many of those that it has most links with.
const CLOSEST_GROUPS = 2;

const coloursRepeat = () => scene.legend.some(({ shape }) => shape !== "dot");

/** The colour and shape of each label. Where there are too many to tell apart, a close-up deals them out anew. */
function looksFor(nodes) {
  if (scene.people || !coloursRepeat()) return (group) => scene.legend[group];
  const uses = tally(nodes.flatMap(({ style }) => [style.after, style.before]));
  const commonest = [...uses.keys()].sort((a, b) => uses.get(b) - uses.get(a));
  return (group) => scene.legend[scene.legend[group].grey ? group : commonest.indexOf(group)];
}

function peopleView(places, links, note = "") {
  const shown = new Set(places.ids);
  const edges = links.filter((link) => shown.has(link.from) && shown.has(link.to));
  const changed = new Set(edges.filter((link) => link.after === "added").flatMap((link) => [link.from, link.to]));
  const busiest = Math.max(1, ...places.ids.map((id) => degrees.get(id) ?? 0));
  const nodes = places.ids.map((id, i) => {
    const share = (degrees.get(id) ?? 0) / busiest, hollow = unknown.has(id);
    return {
      id, x: places.x[i], y: places.y[i], hollow,
      size: (hollow ? 0.65 : 0.85) + 0.45 * share,
      label: scene.names[id],
      title: [scene.names[id], ...standing(id)].join("\n"),
      style: { before: scene.communities[id], after: scene.groups[id] },
      ringed: misplaced.has(id),
      major: misplaced.has(id) || changed.has(id),
      // Who is named first, where not everyone can be.
      rank: 8 * misplaced.has(id) + 4 * changed.has(id) + 2 * !hollow + share,
    };
  });
  const titled = (link) => ({ ...link, title: `${scene.names[link.from]} – ${scene.names[link.to]}\n${linkFact(link)}`.trim() });
  return { nodes, edges: edges.map(titled), areas: [], note, lookOf: looksFor(nodes) };
}

/** Everyone, or in a large network those who matter most. Each area holds a group's members, and nobody else. */
function mainView(links) {
  const view = peopleView(scene.people, links, scene.people.note);
  const members = (group) => view.nodes.filter((node) => memberOf(node.id) === group);
  view.areas = [...sizes.keys()].map((group) => ({ group, nodes: members(group) }));
  return view;
}

function closeUpView(group, links) {
  const places = scene.closeUps[group], size = count(sizes.get(group), "person", "people");
  const changed = places.ids.some((id) => misplaced.has(id)) || scene.task === "add";
  const around = changed ? "those misplaced or changed, and their contacts" : "the best connected and their contacts";
  const part = places.ids.length < sizes.get(group) ? `${places.ids.length} of its ${size} are shown, ${around}` : size;
  return peopleView(places, links, `${titleOf(group)}, without its links to other groups: ${part}.`);
}

/** One person of a large network, with their contacts in a ring, sorted by group. `first` is sure of a place. */
function contactsView([person, ...first], links) {
  const own = links.filter((link) => touches(link, person)).sort((a, b) => inAnswer(b) - inAnswer(a));
  const all = [...new Set([...first, ...own.map((link) => otherEnd(link, person))])];
  const ring = all.slice(0, MOST_CONTACTS).sort((a, b) => scene.groups[a] - scene.groups[b]);
  const radius = Math.max(2, ring.length / 8);
  const around = (wave) => [0, ...ring.map((_, i) => radius * wave((2 * Math.PI * i) / ring.length))];
  const note = ring.length < all.length ? `${ring.length} of ${count(all.length, "contact")} are drawn.` : "";
  return peopleView({ ids: [person, ...ring], x: around(Math.cos), y: around(Math.sin) }, links, note);
}

/** A network with too many members to draw: each group is one node. */
function overview(links) {
  // Every circle is named, and colours that repeat would suggest ties that are not there.
  const lookOf = (group) => scene.legend[coloursRepeat() ? 0 : group];
  return { nodes: groupNodes(links), edges: bundles(links), areas: [], note: overviewNote(), lookOf, ofGroups: true };
}

function groupNodes(links) {
  const { ids, x, y, radii } = scene.overview;
  const perGroup = (chosen) => tally(chosen.flatMap((link) => [...new Set([memberOf(link.from), memberOf(link.to)])]));
  const today = perGroup(links.filter((link) => link.before));
  const changed = perGroup(links.filter(inAnswer));
  const strays = tally(scene.misplaced.map(memberOf));
  return ids.map((id, i) => {
    const [before, after, off] = [today, changed, strays].map((counts) => counts.get(id) ?? 0);
    const facts = [titleOf(id), count(sizes.get(id), "person", "people"), count(before, "link"), `${number(off)} misplaced`];
    if (scene.task) facts.push(`${count(after, "link")} ${scene.task === "add" ? "added" : "kept"}`);
    const figures = scene.task === "sparsify" ? [short(before), short(after)] : [off && short(off), after && `+${short(after)}`];
    return {
      id, x: x[i], y: y[i], radius: radii[i], label: titleOf(id), title: facts.join("\n"),
      style: { before: id, after: id }, ringed: off > 0, rank: radii[i],
      figure: { before: figures[0], after: figures[1] },
    };
  });
}

/** The links between each two groups as one edge: the answer's, and each group's heaviest. */
function bundles(links) {
  const shown = new Set(scene.overview.ids), found = new Map();
  for (const link of links) {
    const ends = [memberOf(link.from), memberOf(link.to)];
    if (ends[0] === ends[1] || !ends.every((group) => shown.has(group))) continue;
    const from = Math.min(...ends), to = Math.max(...ends), key = `${from} ${to} ${link.before}`;
    if (!found.has(key)) found.set(key, { from, to, weight: 0, before: link.before, after: link.after });
    found.get(key).weight += 1;
    if (link.after === "kept") found.get(key).after = "kept";
  }
  const uses = new Map(), edges = [];
  for (const edge of [...found.values()].sort((a, b) => b.weight - a.weight)) {
    const ends = inAnswer(edge) ? [] : [edge.from, edge.to];
    for (const group of ends) uses.set(group, (uses.get(group) ?? 0) + 1);
    if (inAnswer(edge) || ends.some((group) => uses.get(group) <= CLOSEST_GROUPS)) edges.push(edge);
  }
  return edges.map((edge) => ({ ...edge, title: `${titleOf(edge.from)} – ${titleOf(edge.to)}\n${count(edge.weight, "link")}` }));
}

function overviewNote() {
  const drawn = scene.overview.ids.length, all = sizes.size;
  const which = drawn < all ? ` (${drawn} of ${number(all)}: the changed and the largest)` : "";
  const figures = { add: "misplaced people before, and links added after", sparsify: "links before, and links kept after" };
  const meaning = figures[scene.task] ?? (misplaced.size ? "misplaced people" : "");
  return `With ${number(scene.names.length)} people, each circle is a whole ${scene.noun.toLowerCase()}${which}, joined to those it has ` +
    `most links with.${meaning && ` Numbers count ${meaning}.`}`;
}

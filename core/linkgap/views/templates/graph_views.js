// What to draw. A view is {nodes, edges, areas, note, lookOf}, in layout units, and serves both sides of a comparison:
// whatever differs between them is given as {before, after}.

const scene = JSON.parse(document.getElementById("scene").textContent);
const misplaced = new Set(scene.misplaced);
const placed = new Set(scene.placed);
const MOST_CONTACTS = 120;

const number = (value) => value.toLocaleString("en", { maximumSignificantDigits: 15 });
const short = (value) => value.toLocaleString("en", { notation: "compact" });
const count = (amount, one, many = one + "s") => `${number(amount)} ${amount === 1 ? one : many}`;
const labelOf = (group) => scene.legend[group].label;
// A bare "3" would read as a person or a count.
const titleOf = (group) => (/^\d+$/.test(labelOf(group)) ? `${scene.noun} ${labelOf(group)}` : labelOf(group));
const inAnswer = (link) => link.after === "added" || link.after === "kept";

function tally(keys) {
  const counts = new Map();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

const colourRepeats = scene.legend.some(({ shape }) => shape !== "dot");
const sizes = tally(scene.groups);
const degrees = tally([...scene.links.sources, ...scene.links.targets]);

/** Every link, with its kind on each side: "plain", "added", "kept", "dropped", or null where it is absent. */
function linksOf(answer) {
  const rows = (table) => table.sources.map((from, i) => ({ from, to: table.targets[i], weight: table.weights[i] }));
  const links = rows(scene.links).map((link) => ({ ...link, before: "plain", after: "plain" }));
  if (scene.task === "add") {
    return links.concat(rows(answer).map((link) => ({ ...link, before: null, after: "added" })));
  }
  if (scene.task === "sparsify") {
    const key = (link) => link.from * scene.names.length + link.to;
    const kept = new Map(rows(answer).map((link) => [key(link), link.weight]));
    for (const link of links) {
      link.kept = kept.get(key(link));
      link.after = link.kept ? "kept" : "dropped";
    }
  }
  return links;
}

function standing(person) {
  const group = scene.groups[person], community = scene.communities[person], facts = [];
  if (scene.grouped) facts.push(placed.has(person) ? `group unknown, placed in ${titleOf(group)}` : titleOf(group));
  if (misplaced.has(person)) {
    facts.push(group === community ? "misplaced" : `misplaced: the links put them with ${titleOf(community)}`);
  }
  return [...facts, count(degrees.get(person) ?? 0, "link")];
}

function linkTitle(link) {
  const pair = `${scene.names[link.from]} – ${scene.names[link.to]}`;
  if (link.after === "added") return `${pair}\n${scene.weighted ? number(link.weight) + " " : ""}added`;
  const part = link.kept && link.kept !== link.weight ? `, of which ${number(link.kept)} is kept` : "";
  return scene.weighted ? `${pair}\nweight ${number(link.weight)}${part}` : pair;
}

/** The colour and shape of each label. Where there are too many to tell apart, a close-up deals them out anew. */
function looksFor(nodes) {
  if (scene.everyone || !colourRepeats) return (group) => scene.legend[group];
  const uses = tally(nodes.flatMap(({ style }) => [style.after, style.before]));
  const commonest = [...uses.keys()].sort((a, b) => uses.get(b) - uses.get(a));
  return (group) => scene.legend[commonest.indexOf(group)];
}

function peopleView(places, links, note = "") {
  const shown = new Set(places.ids);
  const edges = links.filter((link) => shown.has(link.from) && shown.has(link.to));
  const changed = new Set(edges.filter((link) => link.after === "added").flatMap((link) => [link.from, link.to]));
  const busiest = Math.max(1, ...places.ids.map((id) => degrees.get(id) ?? 0));
  const nodes = places.ids.map((id, i) => {
    const share = (degrees.get(id) ?? 0) / busiest;
    return {
      id, x: places.x[i], y: places.y[i],
      size: 0.85 + 0.45 * share,
      label: scene.names[id],
      title: [scene.names[id], ...standing(id)].join("\n"),
      style: { before: scene.communities[id], after: scene.groups[id] },
      ringed: misplaced.has(id),
      major: misplaced.has(id) || changed.has(id),
      rank: 4 * misplaced.has(id) + 2 * changed.has(id) + share,
    };
  });
  return { nodes, edges: edges.map((link) => ({ ...link, title: linkTitle(link) })), areas: [], note, lookOf: looksFor(nodes) };
}

function everyoneView(links) {
  const view = peopleView(scene.everyone, links);
  const members = (group) => view.nodes.filter((node) => scene.groups[node.id] === group);
  if (scene.grouped) view.areas = [...sizes.keys()].map((group) => ({ group, nodes: members(group) }));
  return view;
}

function closeUpView(group, links) {
  const places = scene.closeUps[group], size = count(sizes.get(group), "person", "people");
  const where = scene.grouped ? `${titleOf(group)}, without its links to other groups` : "This network is too large to draw whole";
  const changed = places.ids.some((id) => misplaced.has(id)) || scene.task === "add";
  const around = changed ? "those misplaced or changed, and their contacts" : "the best connected and their contacts";
  const part = places.ids.length < sizes.get(group) ? `${places.ids.length} of its ${size} are shown, ${around}` : size;
  return peopleView(places, links, `${where}: ${part}.`);
}

/** One person of a large network, with their contacts in a ring, sorted by group. */
function contactsView(person, links) {
  const own = links.filter((link) => link.from === person || link.to === person);
  own.sort((a, b) => inAnswer(b) - inAnswer(a));
  const all = [...new Set(own.map((link) => link.from + link.to - person))];
  const ring = all.slice(0, MOST_CONTACTS).sort((a, b) => scene.groups[a] - scene.groups[b]);
  const around = (wave) => [0, ...ring.map((_, i) => Math.max(2, ring.length / 8) * wave((2 * Math.PI * i) / ring.length))];
  const note = ring.length < all.length ? `${ring.length} of ${count(all.length, "contact")} are drawn.` : "";
  return peopleView({ ids: [person, ...ring], x: around(Math.cos), y: around(Math.sin) }, links, note);
}

/** A large network with each group as one node, joined to the groups it has most links with. */
function overview(links) {
  const { ids, x, y, radii } = scene.overview, shown = new Set(ids), groupOf = (person) => scene.groups[person];
  const perGroup = (chosen) => tally(chosen.flatMap((link) => [...new Set([groupOf(link.from), groupOf(link.to)])]));
  const today = perGroup(links.filter((link) => link.before));
  const changed = perGroup(links.filter(inAnswer));
  // Every circle is named, and colours that repeat would suggest ties that are not there.
  const lookOf = (group) => scene.legend[colourRepeats ? 0 : group];
  const strays = tally(scene.misplaced.map(groupOf));
  const nodes = ids.map((id, i) => {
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

  const bundles = new Map();
  for (const link of links) {
    const a = groupOf(link.from), b = groupOf(link.to), from = Math.min(a, b), to = Math.max(a, b);
    if (from === to || !shown.has(from) || !shown.has(to)) continue;
    const key = `${from} ${to} ${link.before}`;
    if (!bundles.has(key)) bundles.set(key, { from, to, weight: 0, before: link.before, after: link.after });
    bundles.get(key).weight += 1;
    if (link.after === "kept") bundles.get(key).after = "kept";
  }
  const uses = new Map();
  const use = (group) => uses.set(group, (uses.get(group) ?? 0) + 1).get(group);
  const edges = [...bundles.values()]
    .sort((a, b) => b.weight - a.weight)
    .filter((edge) => inAnswer(edge) || Math.min(use(edge.from), use(edge.to)) <= 2)
    .map((edge) => ({ ...edge, title: `${titleOf(edge.from)} – ${titleOf(edge.to)}\n${count(edge.weight, "link")}` }));

  const which = ids.length < sizes.size ? ` (${ids.length} of ${number(sizes.size)}: the changed and the largest)` : "";
  const figures = { add: "misplaced people before, and links added after", sparsify: "links before, and links kept after" };
  const meaning = figures[scene.task] ?? (misplaced.size ? "misplaced people" : "");
  const note = `With ${number(scene.names.length)} people, each circle is a whole ${scene.noun.toLowerCase()}${which}, joined to those it has ` +
    `most links with.${meaning && ` Numbers count ${meaning}.`}`;
  return { nodes, edges, areas: [], note, lookOf, ofGroups: true };
}

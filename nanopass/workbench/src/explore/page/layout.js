// A layered layout, after Sugiyama: turn back edges round, put blocks in layers, give long edges a
// waypoint in each layer that they cross, order each layer to avoid crossings, then place it.

const GAP_ACROSS = 18;
const GAP_DOWN = 42;
const MARGIN = 10;
const SWEEPS = 12;

/** @typedef {{width: number, height: number, successors: number[]}} Box */
/** @typedef {{x: number, y: number}} Point */

/**
 * A block or a waypoint. `x` is its centre and `y` its top.
 * @typedef {object} Vertex
 * @property {number} width
 * @property {number} height
 * @property {number} x
 * @property {number} y
 * @property {number} order Its position in its layer.
 * @property {Vertex[]} above
 * @property {Vertex[]} below
 */

/**
 * `branch` is its position among the successors of `from`.
 * @typedef {{from: number, to: number, branch: number, isBack: boolean}} Edge
 */

/**
 * Places the boxes, of which the first is the entry, and routes the edges between them.
 * @param {Box[]} boxes
 */
export function layOut(boxes) {
  const { edges, order } = search(boxes);
  const ranks = rank(edges, order);

  /** @type {Vertex[][]} */
  const layers = [];
  /** @type {(layer: number, width: number, height: number) => Vertex} */
  const addVertex = (layer, width, height) => {
    layers[layer] ??= [];
    const vertex = { width, height, x: 0, y: 0, order: layers[layer].length, above: [], below: [] };
    layers[layer].push(vertex);
    return vertex;
  };
  /** @type {Vertex[]} */
  const blocks = [];
  for (const box of order) blocks[box] = addVertex(ranks[box], boxes[box].width, boxes[box].height);

  const chains = edges.map(({ from, to, isBack }) => {
    // A back edge also passes its own two blocks, to leave from below and arrive from above.
    const [first, last] = isBack ? [ranks[to], ranks[from]] : [ranks[from] + 1, ranks[to] - 1];
    const waypoints = Array.from({ length: last - first + 1 }, (_, at) =>
      addVertex(first + at, 0, 0),
    );
    link(isBack ? waypoints : [blocks[from], ...waypoints, blocks[to]]);
    if (isBack) {
      // These keep it beside those blocks.
      waypoints[0].above.push(...blocks[to].above);
      if (waypoints.length > 1) {
        link([blocks[to], waypoints[1]]);
        link([waypoints[waypoints.length - 2], blocks[from]]);
      }
    }
    return isBack ? waypoints.reverse() : waypoints;
  });

  untangle(layers);
  const size = place(layers);
  const routes = route(edges, chains, blocks, (vertex) => size.bottoms.get(vertex.y) ?? vertex.y);
  return { width: size.width, height: size.height, blocks, routes };
}

/**
 * Finds the back edges by a depth-first search, and an order in which all others go forwards.
 * @param {Box[]} boxes
 */
function search(boxes) {
  /** @type {Edge[]} */
  const edges = [];
  /** @type {number[]} */
  const order = [];
  /** @type {Map<number, "open" | "done">} */
  const states = new Map();
  for (const root of boxes.keys()) {
    const stack = states.has(root) ? [] : [{ from: root, left: boxes[root].successors.length }];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const { from } = top;
      states.set(from, top.left ? "open" : "done");
      if (!top.left) {
        order.push(from);
        stack.pop();
        continue;
      }
      const branch = --top.left;
      const to = boxes[from].successors[branch];
      edges.push({ from, to, branch, isBack: states.get(to) === "open" });
      if (!states.has(to)) stack.push({ from: to, left: boxes[to].successors.length });
    }
  }
  return { edges, order: order.reverse() };
}

/**
 * The layer of each box: the length of the longest path of forward edges to it.
 * @param {Edge[]} edges
 * @param {number[]} order
 */
function rank(edges, order) {
  const ranks = order.map(() => 0);
  const forwards = Map.groupBy(
    edges.filter((edge) => !edge.isBack),
    (edge) => edge.from,
  );
  for (const from of order) {
    for (const { to } of forwards.get(from) ?? []) ranks[to] = Math.max(ranks[to], ranks[from] + 1);
  }
  return ranks;
}

/** @param {Vertex[]} chain */
function link(chain) {
  for (let at = 1; at < chain.length; at++) {
    chain[at - 1].below.push(chain[at]);
    chain[at].above.push(chain[at - 1]);
  }
}

/**
 * @param {number[]} values
 * @param {number} fallback
 */
function mean(values, fallback) {
  return values.length ? values.reduce((sum, value) => sum + value) / values.length : fallback;
}

/**
 * Goes down and up in turn, and calls `action` with each layer and the side that is settled.
 * @param {Vertex[][]} layers
 * @param {number} sweep
 * @param {(layer: Vertex[], side: "above" | "below") => void} action
 */
function sweepLayers(layers, sweep, action) {
  const isDown = sweep % 2 === 0;
  for (const layer of isDown ? layers : layers.toReversed())
    action(layer, isDown ? "above" : "below");
}

/**
 * Sorts layers by the mean position of their neighbours, and keeps the order with fewest crossings.
 * @param {Vertex[][]} layers
 */
function untangle(layers) {
  /** @param {Vertex[]} layer */
  const renumber = (layer) => {
    for (const [order, vertex] of layer.entries()) vertex.order = order;
  };
  let best = { crossings: Infinity, layers };
  for (let sweep = 0; sweep < SWEEPS && best.crossings > 0; sweep++) {
    sweepLayers(layers, sweep, (layer, side) => {
      const keys = layer.map((vertex) =>
        mean(
          vertex[side].map((other) => other.order),
          vertex.order,
        ),
      );
      renumber(layer.sort((one, other) => keys[one.order] - keys[other.order]));
    });
    const crossings = layers.reduce((sum, layer) => sum + crossingsBelow(layer), 0);
    if (crossings < best.crossings) best = { crossings, layers: layers.map((layer) => [...layer]) };
  }
  layers.splice(0, layers.length, ...best.layers);
  layers.forEach(renumber);
}

/** @param {Vertex[]} layer */
function crossingsBelow(layer) {
  const ends = layer.flatMap((vertex) => vertex.below.map((it) => it.order).sort((a, b) => a - b));
  let crossings = 0;
  for (const [at, end] of ends.entries()) {
    for (let earlier = 0; earlier < at; earlier++) if (ends[earlier] > end) crossings++;
  }
  return crossings;
}

/**
 * Gives each vertex its coordinates. `bottoms` takes the top of each layer to its bottom.
 * @param {Vertex[][]} layers
 */
function place(layers) {
  for (let sweep = 0; sweep <= SWEEPS; sweep++) {
    sweepLayers(layers, sweep, (layer, side) => {
      spread(
        layer,
        layer.map((vertex) =>
          mean(
            vertex[side].map((other) => other.x),
            vertex.x,
          ),
        ),
      );
    });
  }
  const all = layers.flat();
  const left = all.reduce((least, it) => Math.min(least, it.x - it.width / 2), Infinity);
  for (const vertex of all) vertex.x += MARGIN - left;
  const width = all.reduce((most, it) => Math.max(most, it.x + it.width / 2), 0) + MARGIN;

  /** @type {Map<number, number>} */
  const bottoms = new Map();
  let top = GAP_DOWN / 2;
  for (const layer of layers) {
    for (const vertex of layer) vertex.y = top;
    const bottom = top + Math.max(...layer.map((vertex) => vertex.height));
    bottoms.set(top, bottom);
    top = bottom + GAP_DOWN;
  }
  return { width, height: top - GAP_DOWN / 2, bottoms };
}

/**
 * Puts a layer as near to `wishes` as it can be with no overlap. Neighbours that would overlap
 * form a clump, which stands at the mean of their wishes.
 * @param {Vertex[]} layer
 * @param {number[]} wishes
 */
function spread(layer, wishes) {
  let end = 0;
  const offsets = layer.map(({ width }) => {
    end += width + GAP_ACROSS;
    return end - width / 2;
  });
  /** @type {{sum: number, count: number}[]} */
  const clumps = [];
  for (const [at, wish] of wishes.entries()) {
    const clump = { sum: wish - offsets[at], count: 1 };
    for (let last = clumps.at(-1); last; last = clumps.at(-1)) {
      if (last.sum / last.count <= clump.sum / clump.count) break;
      clump.sum += last.sum;
      clump.count += last.count;
      clumps.pop();
    }
    clumps.push(clump);
  }
  const shifts = clumps.flatMap(({ sum, count }) => Array(count).fill(sum / count));
  for (const [at, vertex] of layer.entries()) vertex.x = offsets[at] + shifts[at];
}

/**
 * The points of each edge. They come in pairs, each a vertical stretch through one layer.
 * @param {Edge[]} edges
 * @param {Vertex[][]} chains The waypoints of each edge.
 * @param {Vertex[]} blocks
 * @param {(vertex: Vertex) => number} bottomOf
 */
function route(edges, chains, blocks, bottomOf) {
  const exits = ports(edges, blocks, "from", (at) => (chains[at][0] ?? blocks[edges[at].to]).x);
  const entries = ports(
    edges,
    blocks,
    "to",
    (at) => (chains[at].at(-1) ?? blocks[edges[at].from]).x,
  );
  return edges.map((edge, at) => {
    const [from, to] = [blocks[edge.from], blocks[edge.to]];
    /** @type {[Point, Point][]} */
    const stretches = chains[at].map((waypoint) => {
      const [top, bottom] = [waypoint.y, bottomOf(waypoint)].map((y) => ({ x: waypoint.x, y }));
      return edge.isBack ? [bottom, top] : [top, bottom];
    });
    const start = [from.y + from.height, bottomOf(from)].map((y) => ({ x: exits[at], y }));
    return { ...edge, points: [...start, ...stretches.flat(), { x: entries[at], y: to.y }] };
  });
}

/**
 * Where each edge meets the block at one of its ends. Edges share a side in the order in which
 * they head off, so that they do not cross there.
 * @param {Edge[]} edges
 * @param {Vertex[]} blocks
 * @param {"from" | "to"} end
 * @param {(edge: number) => number} heading
 */
function ports(edges, blocks, end, heading) {
  const positions = edges.map(() => 0);
  for (const [block, sharing] of Map.groupBy(edges.keys(), (at) => edges[at][end])) {
    const { x, width } = blocks[block];
    sharing.sort((one, other) => heading(one) - heading(other));
    for (const [place, at] of sharing.entries()) {
      positions[at] = x + width * ((place + 1) / (sharing.length + 1) - 0.5);
    }
  }
  return positions;
}

"use strict";

// The table of events, the open event and the map. Users' text goes in as text alone.
(async () => {
  const COLUMNS = ["id", "kind", "type", "status", "other", "size", "about", "counts", "reviewable", "recording", "speed", "at", "x", "y"];
  const [PAGE, MAPPED, SAME_MOMENT] = [12, 3000, 3];
  const KINDS = {
    collision: ["#d55e00", "x", 14], takeover: ["#6a1b9a", "square", 9], conflict: ["#0072b2", "circle", 8],
    "tight moment": ["#00805e", "diamond", 9], peak: ["#e69f00", "triangle-up", 9],
  };
  const $ = (id) => document.getElementById(id);
  const make = (tag, properties, ...children) => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  };

  async function unpack(id) {
    if (!$(id)) return null;
    const bytes = Uint8Array.from(atob($(id).textContent), (letter) => letter.charCodeAt(0));
    return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
  }

  const table = await unpack("table");
  const recordings = table.recordings.map(([path, x, y]) => ({ path, x, y, name: path.replace(/^.*\//, "") }));
  // Files of one name in several folders need their folder.
  for (const same of Map.groupBy(recordings, (each) => each.name).values()) {
    if (same.length > 1) same.forEach((each) => (each.name = each.path.split("/").slice(-2).join("/")));
  }
  const events = table.rows.map((row, rank) => {
    const event = { rank, ...Object.fromEntries(COLUMNS.map((name, index) => [name, row[index]])) };
    return { ...event, recording: recordings[event.recording] };
  });
  const statusOf = (event) => {
    const decision = review.decisions.get(event.id);
    return decision ? `marked ${decision.real ? "real" : "false"}` : event.status;
  };
  const signed = (seconds) => `${seconds < 0 ? "" : "+"}${seconds.toFixed(1)} s`;
  // A title, the cell, and what it sorts by. The events come with the worst of each kind first.
  const SHOWN = [
    ["Event", (e) => e.id], ["Kind", (e) => e.kind], ["Type", (e) => e.type], ["How close", (e) => e.size, (e) => e.rank],
    ["Status", statusOf], ["With", (e) => e.other],
    ["Ego", (e) => (e.speed === null ? "-" : `${e.speed.toFixed(0)} km/h`), (e) => e.speed ?? -1],
    ["At", (e) => signed(e.at), (e) => e.at], ["Recording", (e) => e.recording.name],
  ];
  const filters = $("filters").elements;
  const { compare } = new Intl.Collator("en", { numeric: true });
  let [listed, page, open, order] = [events, 0, null, { column: 3, sign: 1 }];

  function choose() {
    const words = filters.words.value.toLowerCase().split(/\s+/);
    const fits = { counts: (e) => e.counts, aside: (e) => !e.counts, decided: (e) => review.decisions.has(e.id) }[filters.status.value];
    const [, cell, key = cell] = SHOWN[order.column];
    listed = events.filter((e) => {
      const text = [e.id, e.kind, e.type, e.size, statusOf(e), e.other, e.about, e.recording.path].join(" ").toLowerCase();
      return [e.kind, ""].includes(filters.kind.value) && (fits?.(e) ?? true) && words.every((word) => text.includes(word));
    });
    listed.sort((a, b) => order.sign * (typeof key(a) === "number" ? key(a) - key(b) : compare(key(a), key(b))));
    page = 0;
    showRows();
    showMap();
  }

  function showRows() {
    const start = page * PAGE;
    $("rows").tBodies[0].replaceChildren(...listed.slice(start, start + PAGE).map((event) => {
      const link = make("a", { href: `#event-${event.id}` }, event.id);
      const cells = SHOWN.slice(1).map(([, cell]) => make("td", {}, cell(event)));
      cells.at(-1).title = event.recording.path;
      const row = make("tr", { className: event.counts ? "" : "aside" }, make("td", {}, link), ...cells);
      row.setAttribute("aria-current", event === open);
      row.addEventListener("click", () => show(event, true));
      return row;
    }));
    [...$("rows").tHead.rows[0].cells].forEach((cell, index) => {
      cell.setAttribute("aria-sort", index !== order.column ? "none" : order.sign > 0 ? "ascending" : "descending");
    });
    const [last, all] = [Math.min(start + PAGE, listed.length), listed.length.toLocaleString("en")];
    $("count").textContent = listed.length ? `${start + 1} to ${last} of ${all} events` : "No event fits.";
    const at = listed.indexOf(open);
    // A disabled button would lose the keyboard's place.
    Object.entries({ earlier: !page, later: last === listed.length, previous: at < 1, next: at + 1 === listed.length })
      .forEach(([id, off]) => $(id).setAttribute("aria-disabled", off));
  }

  function showMap() {
    const here = (event) => $("together").checked || event.recording === open.recording;
    const placed = listed.filter((event) => event.x !== null && here(event));
    const routes = $("together").checked ? recordings : [open.recording];
    const [x, y] = ["x", "y"].map((axis) => routes.flatMap((each) => [...each[axis], null]));
    const data = [{ x, y, mode: "lines", line: { color: "#aaa", width: 1.5 }, hoverinfo: "skip", showlegend: false }];
    for (const [kind, own] of [...Map.groupBy(placed.slice(0, MAPPED), (event) => event.kind)].reverse()) {
      const [color, symbol, size] = KINDS[kind] ?? ["#6e6e6e", "circle-open", 8];
      data.push({
        x: own.map((e) => e.x), y: own.map((e) => e.y), customdata: own.map((e) => e.rank), text: own.map((e) => `${kind}, ${e.size}`),
        name: kind, showlegend: true, mode: "markers", marker: { color, symbol, size }, hoverinfo: "text",
      });
    }
    const ring = { symbol: "circle-open", size: 24, color: "#1a1a1a", line: { width: 2 } };
    data.push({ x: [open.x], y: [open.y], name: "the open event", showlegend: true, mode: "markers", marker: ring, hoverinfo: "skip" });
    const axes = { xaxis: { title: { text: "x (m)" } }, yaxis: { title: { text: "y (m)" }, scaleanchor: "x" } };
    $("mapped").textContent = `${placed.length > MAPPED ? `The first ${MAPPED} of the` : "The"} table's events${
      $("together").checked ? "" : ` in ${open.recording.name}`}. Click one to open it, drag to zoom, and double-click to zoom out.`;
    return plot($("map"), { data, layout: { height: 360, dragmode: matchMedia("(pointer: fine)").matches && "zoom", ...axes } });
  }

  async function show(event, focus) {
    open = event;
    if (listed.includes(event)) page = Math.floor(listed.indexOf(event) / PAGE);
    const scene = await unpack(`scene-${event.id}`);
    if (open !== event) return; // another was opened meanwhile
    const title = $("event").querySelector("h3");
    const told = (...parts) => parts.filter((each) => each !== "-").join(", ");
    title.textContent = told(event.kind[0].toUpperCase() + event.kind.slice(1), event.type, event.size, event.other);
    $("where").textContent = `Event ${event.id} in ${event.recording.path}, at ${signed(event.at)}.`;
    $("about").textContent = `${event.about} ${scene?.frames.length ? scene.careful : "This page has scenes only for the worst of each kind, and none for this one."}`;
    const same = events.filter((e) => e !== event && e.recording === event.recording && Math.abs(e.at - event.at) <= SAME_MOMENT);
    $("related").replaceChildren(...same.slice(0, 8).flatMap((each, index) => [
      index ? ", " : "The same seconds are also listed, each with a decision of its own, as: ",
      make("a", { href: `#event-${each.id}` }, told(each.kind, each.size)),
    ]));
    $("legend").textContent = event.kind === "perception error"
      ? "Filled boxes are true, and dashed ones perceived. In the plot, black is the true gap, vermilion the perceived one, and dashed the RSS distance."
      : `Black is the ego, vermilion the other, and a dashed box is set aside. Their paths are dotted where they are still to come. ${scene?.about_point ?? ""}`;
    $("event").hidden = false;
    player.show(scene);
    review.show(event);
    showRows();
    showMap();
    if (focus) {
      title.focus({ preventScroll: true });
      $("event").scrollIntoView({ block: "nearest" });
    }
  }

  function follow(hash) {
    const event = events.find((each) => `#event-${each.id}` === hash);
    if (event) show(event, true);
    return event;
  }

  filters.kind.append(...[...new Set(events.map((event) => event.kind))].map((kind) => make("option", {}, kind)));
  $("rows").tHead.rows[0].append(...SHOWN.map(([title], column) => make("th", { scope: "col" }, make("button", {
    type: "button",
    onclick() {
      order = { column, sign: order.column === column ? -order.sign : 1 };
      choose();
    },
  }, title))));
  $("filters").addEventListener("input", choose);
  $("filters").addEventListener("submit", (submit) => submit.preventDefault());
  $("together").addEventListener("change", showMap);
  const step = (by) => show(listed[listed.indexOf(open) + by], false);
  const turn = (by) => {
    page += by;
    showRows();
  };
  Object.entries({ earlier: () => turn(-1), later: () => turn(1), previous: () => step(-1), next: () => step(1) }).forEach(([id, act]) => {
    $(id).addEventListener("click", () => $(id).getAttribute("aria-disabled") === "true" || act());
  });
  $("back").addEventListener("click", () => ($("rows").querySelector("[aria-current=true] a") ?? filters.kind).focus());
  document.addEventListener("click", (click) => {
    if (follow(click.target.closest?.("a")?.hash)) click.preventDefault();
  });
  addEventListener("hashchange", () => follow(location.hash));
  review.onChange(showRows);

  await show(events[0], false);
  follow(location.hash);
  $("map").on("plotly_click", ({ points }) => show(events[points[0].customdata], true));
  $("explorer").dataset.ready = true;
})();

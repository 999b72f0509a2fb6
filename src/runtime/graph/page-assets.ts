export const PAGE_STYLE = `
:root { color-scheme: light dark; font: 14px system-ui, sans-serif;
  --ink: light-dark(#1c2330, #e4e8ef); --soft: light-dark(#566070, #a2acbc); --paper: light-dark(#fafbfc, #14171d);
  --card: light-dark(#fff, #222834); --line: light-dark(#c3cad6, #454f61); --accent: light-dark(#2757d6, #86a8ff);
  --end: light-dark(#e3f4ea, #1c3a2b); }
:root[data-theme=light] { color-scheme: light; } :root[data-theme=dark] { color-scheme: dark; }
body { margin: 0; height: 100vh; display: grid; grid-template: auto minmax(0, 1fr) / minmax(0, 1fr) min(380px, 40vw);
  background: var(--paper); color: var(--ink); }
header { grid-column: 1 / 3; display: flex; gap: 8px; align-items: center; padding: 8px 16px; border-bottom: 1px solid var(--line); }
h1 { font-size: 16px; margin: 0 auto 0 0; } h2 { font-size: 16px; margin: 0; overflow-wrap: anywhere; }
h3 { font-size: 12px; margin: 18px 0 4px; color: var(--soft); }
button { font: inherit; color: inherit; background: var(--card); border: 1px solid var(--line); border-radius: 6px; padding: 4px 12px; }
svg { width: 100%; height: 100%; cursor: grab; touch-action: none; user-select: none; font-family: ui-monospace, Menlo, Consolas, monospace; }
aside { padding: 16px; overflow: auto; border-left: 1px solid var(--line); background: var(--card); }
pre { margin: 0; font-size: 12px; white-space: pre-wrap; overflow-wrap: anywhere; }
.node { cursor: pointer; outline: none; } .node rect { fill: var(--card); stroke: var(--soft); }
.group rect { fill: var(--accent); fill-opacity: 0.05; stroke: var(--line); }
.input rect, .output rect { fill: var(--end); } .binding rect { stroke-dasharray: 4 3; }
.node.chosen rect, .node:focus-visible rect { stroke: var(--accent); stroke-width: 2.5; }
text { fill: var(--ink); pointer-events: none; } .name { font-size: 14px; font-weight: 600; }
.caption { font-size: 11px; fill: var(--soft); } .data { font-size: 11px; fill: var(--accent); }
.heading text, .data { paint-order: stroke; stroke: var(--paper); stroke-width: 3px; stroke-linejoin: round; }
polyline { fill: none; stroke: var(--soft); } marker path { fill: var(--soft); }
`;

/** The panel is filled through textContent alone, so that no text of the method is ever read as markup. */
export const PAGE_SCRIPT = `
const byId = (id) => document.getElementById(id);
const { width, height, panels, first } = JSON.parse(byId("data").textContent);
const svg = byId("chart");
let view = { x: 0, y: 0, scale: 1 };
let drag;
const move = (next) => {
  view = next;
  byId("view").setAttribute("transform", \`translate(\${view.x} \${view.y}) scale(\${view.scale})\`);
};
const fit = () => {
  const scale = Math.min(1.2, svg.clientWidth / (width + 32), svg.clientHeight / (height + 32));
  move({ x: (svg.clientWidth - width * scale) / 2, y: (svg.clientHeight - height * scale) / 2, scale });
};
const zoom = (factor, x = svg.clientWidth / 2, y = svg.clientHeight / 2) => {
  const scale = Math.min(4, Math.max(0.02, view.scale * factor));
  move({ x: x - ((x - view.x) * scale) / view.scale, y: y - ((y - view.y) * scale) / view.scale, scale });
};
const show = (node) => {
  if (!node) return;
  document.querySelector(".chosen")?.classList.remove("chosen");
  node.classList.add("chosen");
  const element = (tag, text) => Object.assign(document.createElement(tag), { textContent: text });
  const [title, ...sections] = panels[node.dataset.pipe || node.dataset.id];
  byId("panel").replaceChildren(element("h2", title), ...sections.flatMap(([name, text]) => [element("h3", name), element("pre", text)]));
};
svg.addEventListener("wheel", (event) => {
  event.preventDefault();
  const { left, top } = svg.getBoundingClientRect();
  zoom(Math.exp(-event.deltaY / 400), event.clientX - left, event.clientY - top);
}, { passive: false });
svg.addEventListener("pointerdown", (event) => { drag = { x: event.clientX - view.x, y: event.clientY - view.y }; });
addEventListener("pointermove", (event) => drag && move({ ...view, x: event.clientX - drag.x, y: event.clientY - drag.y }));
addEventListener("pointerup", () => { drag = undefined; });
for (const type of ["click", "focusin"]) svg.addEventListener(type, (event) => show(event.target.closest(".node")));
byId("in").onclick = () => zoom(1.25);
byId("out").onclick = () => zoom(0.8);
byId("fit").onclick = fit;
byId("theme").onclick = () => {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
};
fit();
show(document.querySelector(\`[data-id="\${first}"]\`));
`;

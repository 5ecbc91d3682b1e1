// Draws the charts that Chart.java and WorldMap.java describe, saves them, and filters the members.
"use strict";

// Okabe and Ito's colours, which stay apart under colour blindness. Marker shapes tell groups apart in grey print.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const SYMBOLS = ["circle", "rect", "triangle", "diamond"];

/**
 * @param {{name: string, kind: string, colour: number, points: (number|string)[][]}} trace
 * @param {number} index
 * @returns {object[]} the trace as ECharts series
 */
function series(trace, index) {
  const color = trace.colour < 0 ? "#666" : COLOURS[trace.colour % COLOURS.length];
  const symbol = SYMBOLS[Math.max(0, trace.colour) % SYMBOLS.length];
  const data = trace.points.map((point) => point.map(Number));
  const line = { type: "line", name: trace.name, color, data, symbol, showSymbol: false };
  switch (trace.kind) {
    case "DOTTED":
      return [{ ...line, showSymbol: true, symbolSize: 6 }];
    case "FAINT":
      return [{ ...line, silent: true, lineStyle: { width: 0.7, opacity: 0.3 } }];
    case "AREA":
      return [{ ...line, step: "end", silent: true, lineStyle: { width: 1 }, areaStyle: { opacity: 0.25 } }];
    case "INTERVAL":
      return [{ ...line, showSymbol: true, z: 5, lineStyle: { width: 3 }, symbolSize: (_, at) => (at.dataIndex === 1 ? 11 : 0) }];
    case "MARK":
      return [{ ...line, type: "scatter", symbolSize: 14, z: 5, itemStyle: { opacity: 1, borderColor: "#000", borderWidth: 1 } }];
    case "POINTS":
      return [{ ...line, type: "scatter", symbolSize: 6, itemStyle: { opacity: 0.55 } }];
    case "BAR":
      return [{ ...line, type: "bar", barGap: "-100%", barMaxWidth: 60, label: { show: true, position: "top" } }];
    case "BAND": {
      // ECharts fills between stacked lines only on like signs, so the band is one closed outline.
      const outline = [...data.map((p) => [p[0], p[1]]), ...data.map((p) => [p[0], p[2]]).reverse()];
      return [{ ...line, id: `band${index}`, data: outline, silent: true, lineStyle: { width: 0 }, areaStyle: { opacity: 0.25 } }];
    }
    default:
      return [line];
  }
}

/** @param {HTMLElement} figure @param {object} spec */
function drawChart(figure, spec) {
  const kinds = new Set(spec.traces.map((trace) => trace.kind));
  const names = [...new Set(spec.traces.map((trace) => trace.name).filter(Boolean))];
  const legendRows = Math.max(1, Math.ceil(names.length / 6));
  const axis = { name: spec.x, nameLocation: "middle", nameGap: 24, axisLine: { onZero: false } };
  const chart = echarts.init(figure.querySelector(".chart"), null, { renderer: "svg" });
  chart.setOption({
    animation: false,
    grid: { left: 8, right: 24, top: 32, bottom: (spec.x ? 30 : 10) + 20 * legendRows, containLabel: true },
    legend: { show: names.length > 1, data: names, bottom: 0, itemWidth: 14, itemGap: 6 },
    tooltip: { renderMode: "richText" },
    xAxis: spec.labels.length
      ? { ...axis, type: "category", data: spec.labels }
      : { ...axis, type: "value", scale: true, splitLine: { show: false } },
    yAxis: {
      name: spec.y,
      nameTextStyle: { align: "left" },
      show: Boolean(spec.y) || !kinds.has("INTERVAL"),
      scale: !kinds.has("BAR") && !kinds.has("INTERVAL"),
      axisLine: { show: false, onZero: false },
      axisTick: { show: false },
    },
    series: spec.traces.flatMap(series),
  });
  addEventListener("resize", () => chart.resize());
}

/** @param {Element} parent @param {string} tag @param {object} attributes @param {string} [text] @returns {SVGElement} */
function shape(parent, tag, attributes, text = "") {
  const element = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, value);
  }
  element.textContent = text;
  return element;
}

/** @param {HTMLElement} figure @param {{shapes: {name: string, colour: number, doubt: string, path: string}[], groups: string[]}} map */
function drawMap(figure, map) {
  const fill = (colour) => (colour < 0 ? "#e4e4e4" : COLOURS[colour] ?? `hsl(${(colour * 137) % 360}, 45%, 55%)`);
  const svg = shape(figure.querySelector("div"), "svg", { viewBox: "-1750 -930 3600 1720", "font-family": "sans-serif", "font-size": 52 });
  // A doubtful member keeps its colour, under white stripes.
  const stripes = shape(svg, "pattern", { id: "doubt", width: 14, height: 14, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" });
  shape(stripes, "rect", { width: 8, height: 14, fill: "#fff", opacity: 0.8 });
  for (const country of map.shapes) {
    const outline = shape(svg, "path", { d: country.path, fill: fill(country.colour), stroke: "#fff", "stroke-width": 2 });
    shape(outline, "title", {}, `${country.name}: ${map.groups[country.colour] ?? "not in the sample"}${country.doubt && `, ${country.doubt}`}`);
    if (country.doubt) {
      shape(svg, "path", { d: country.path, fill: "url(#doubt)", "pointer-events": "none", class: "doubtful" });
    }
  }
  const step = Math.min(75, 900 / map.groups.length);
  [...map.groups, "Not in the sample"].forEach((name, k) => {
    const y = 700 - step * (map.groups.length - k);
    shape(svg, "rect", { x: -1720, y: y - 45, width: 50, height: 50, fill: fill(k < map.groups.length ? k : -1) });
    shape(svg, "text", { x: -1650, y }, name);
  });
  if (map.shapes.some((country) => country.doubt)) {
    for (const paint of ["#555", "url(#doubt)"]) {
      shape(svg, "rect", { x: -1720, y: 655 + step, width: 50, height: 50, fill: paint });
    }
    shape(svg, "text", { x: -1650, y: 700 + step }, "Group in doubt");
  }
}

/** Adds a button that saves the figure as it is shown. @param {HTMLElement} figure */
function offerSvg(figure) {
  const button = figure.appendChild(document.createElement("button"));
  button.textContent = "Save as SVG";
  button.addEventListener("click", () => {
    const svg = figure.querySelector("svg").cloneNode(true);
    svg.removeAttribute("style");
    const link = document.createElement("a");
    link.href = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(svg))}`;
    link.download = `${figure.querySelector("figcaption").textContent.replace(/[^\p{L}\p{N}]+/gu, "-").toLowerCase()}.svg`;
    link.click();
  });
}

for (const figure of document.querySelectorAll("figure")) {
  (figure.className === "map" ? drawMap : drawChart)(figure, JSON.parse(figure.querySelector("script").textContent));
  offerSvg(figure);
}

document.getElementById("search")?.addEventListener("input", (event) => {
  const wanted = event.target.value.trim().toLowerCase();
  for (const row of document.querySelectorAll("#members tbody tr")) {
    row.hidden = !row.cells[0].textContent.toLowerCase().includes(wanted);
  }
});

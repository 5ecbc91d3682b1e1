// Draws the charts that Chart.java describes, and filters the members.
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
      return [{ ...line, type: "scatter", symbolSize: 14, z: 5 }];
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

for (const figure of document.querySelectorAll("figure")) {
  const spec = JSON.parse(figure.querySelector("script").textContent);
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

document.getElementById("search")?.addEventListener("input", (event) => {
  const wanted = event.target.value.trim().toLowerCase();
  for (const row of document.querySelectorAll("#members tbody tr")) {
    row.hidden = !row.cells[0].textContent.toLowerCase().includes(wanted);
  }
});

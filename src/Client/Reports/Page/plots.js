// Turns a view (see Chart.cs) into ECharts options. Series and categories are known to ECharts only by number, and
// their names come back through formatter functions, so that no name is ever read as a template, a key or markup.
const plots = (() => {
  // Okabe and Ito's palette, whose colours stay apart under the common kinds of colour blindness; its yellow is
  // too faint on white, and gives way to grey.
  const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9", "#222222", "#999999"];
  const FILLS = [...COLOURS.slice(0, 6), "#f0e442", "#8c6d31", "#999999"];
  const SYMBOLS = ["circle", "rect", "triangle", "diamond", "emptyCircle", "emptyRect", "emptyTriangle", "emptyDiamond"];
  const [INK, MUTED, RULE] = ["#1c2733", "#5b6876", "#e8ecf0"];
  const FONT = getComputedStyle(document.body).fontFamily;
  const MOST_SYMBOLS = 40;
  const LONGEST_NAME = 44;

  const precise = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 12 });
  const rounded = new Intl.NumberFormat("en-US", { maximumFractionDigits: 2, maximumSignificantDigits: 3, roundingPriority: "morePrecision" });
  const clip = (name) => ([...name].length > LONGEST_NAME ? `${[...name].slice(0, LONGEST_NAME - 1).join("")}…` : name);
  const xOf = (series, index) => series.x?.[index] ?? index;
  const byCategory = (view) => view.categories !== undefined;
  const legendOf = (view) => (view.plot === "Boxes" || view.plot === "Spans" ? [] : view.series);
  const isBelow = (view, series) => view.plot === "Stack" && !series.ownAxis && series.y.some((y) => y < 0);
  const colourOf = (view, index) => (view.series[index].ownAxis ? INK : isBelow(view, view.series[index]) ? FILLS.at(-1) : (view.plot === "Stack" ? FILLS : COLOURS)[index]);
  const longestOf = (view) => Math.max(0, ...view.series.map((series) => series.y.length));

  const ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font: `12px ${FONT}` });
  const widestOf = (view) => Math.max(...view.categories.map((name) => ruler.measureText(name).width));
  const labelWidth = (view, width) => Math.min(width * 0.4, widestOf(view) + 8);

  // Long names wrap, since points often differ only in their last words.
  function rowHeight(view, width) {
    const lines = Math.ceil((1.15 * widestOf(view)) / (width * 0.4));
    return Math.max(16 + 9 * view.series.length, 6 + 13 * lines);
  }

  // Hours are read in quarters of a day.
  const hourTicks = (view, last) => (view.xLabel === "hour" && last > 12 && last <= 72 ? { interval: last > 30 ? 12 : 6, min: 0 } : {});

  function amount(series, index) {
    const margin = series.margins?.[index];
    return rounded.format(series.y[index]) + (margin > 0 ? ` ± ${rounded.format(margin)}` : "");
  }

  function tooltip(heading, lines) {
    const box = Object.assign(document.createElement("div"), { className: "tooltip" });
    box.append(Object.assign(document.createElement("b"), { textContent: heading }));
    for (const { text, colour } of lines) {
      const line = box.appendChild(document.createElement("div"));
      line.appendChild(document.createElement("i")).style.background = colour ?? "none";
      line.append(text);
    }
    return box;
  }

  function valueAxis(name, more) {
    return {
      type: "value",
      name,
      nameLocation: "middle",
      nameGap: 28,
      nameTextStyle: { color: MUTED, textMargin: 6 },
      scale: true,
      axisLine: { show: false, onZero: false },
      axisTick: { show: false },
      axisLabel: { color: MUTED, hideOverlap: true, formatter: (value) => precise.format(value) },
      splitLine: { lineStyle: { color: RULE } },
      ...more,
    };
  }

  // Its invisible point keeps the rule inside the axis.
  function baseline(view, axis, point) {
    if (view.baseline === undefined) return [];
    const markLine = { silent: true, symbol: "none", precision: 9, label: { show: false }, lineStyle: { color: MUTED, type: "dashed" }, data: [{ [axis]: view.baseline }] };
    return [{ type: "scatter", symbolSize: 0, silent: true, tooltip: { show: false }, data: [point], markLine }];
  }

  function band(series, index) {
    const bounds = series.y.map((y, at) => (y === null ? [xOf(series, at), null, null] : [xOf(series, at), y - series.margins[at], y + series.margins[at]]));
    const renderItem = ({ dataIndex }, api) => {
      const isGap = (at) => (bounds[at]?.[1] ?? null) === null;
      if (isGap(dataIndex) || !isGap(dataIndex - 1)) return null;
      const stretch = [];
      for (let at = dataIndex; !isGap(at); at++) stretch.push(bounds[at]);
      const points = [...stretch.map(([x, low]) => api.coord([x, low])), ...stretch.reverse().map(([x, , high]) => api.coord([x, high]))];
      const outline = stretch.length === 1 ? { stroke: COLOURS[index], lineWidth: 8 } : {};
      return { type: "polygon", shape: { points }, style: { fill: COLOURS[index], opacity: 0.18, ...outline } };
    };
    return { type: "custom", name: `${index}`, silent: true, tooltip: { show: false }, data: bounds, encode: { x: 0, y: [1, 2] }, renderItem };
  }

  function curve(view, series, index) {
    const common = { id: `series${index}`, name: `${index}`, color: colourOf(view, index), symbol: SYMBOLS[index], data: series.y.map((y, at) => [xOf(series, at), y]) };
    if (series.scattered) return { ...common, type: "scatter", symbolSize: 5, itemStyle: { opacity: 0.5 } };
    if (series.ownAxis) return { ...common, type: "line", yAxisIndex: 1, step: "end", showSymbol: false, z: 19, emphasis: { disabled: true } };
    // A line that mostly lies under an earlier one is dashed on top of it, so that both show.
    const close = (Math.max(...series.y.slice(0, 2000)) - Math.min(...series.y.slice(0, 2000))) / 100;
    const covers = (other) => series.y.filter((y, at) => y !== null && xOf(series, at) === xOf(other, at) && Math.abs(y - other.y[at]) <= close).length > series.y.length / 2;
    const isCovered = view.plot !== "Stack" && view.series.slice(0, index).some(covers);
    return {
      ...common,
      type: "line",
      symbolSize: 6,
      showSymbol: view.plot === "Lines" && series.y.length <= MOST_SYMBOLS,
      step: view.plot === "Lines" ? false : "end",
      lineStyle: { width: view.plot === "Stack" ? 0 : series.y.length > 200 ? 1.2 : 2, type: isCovered ? [6, 6 * index] : "solid" },
      emphasis: { disabled: true },
      z: isCovered ? 15 : 3 + view.series.length - index,
      ...(view.plot === "Stack" ? { stack: isBelow(view, series) ? "below" : "above", areaStyle: { opacity: 0.8 } } : {}),
    };
  }

  // A label near either end of the axis leans inwards.
  function marker({ name, x, y }, index, xs, view) {
    const share = (x - Math.min(...xs)) / (Math.max(...xs) - Math.min(...xs));
    const place = { position: index && view.plot === "Lines" ? "bottom" : "top", distance: 7, align: share < 0.1 ? "left" : share > 0.9 ? "right" : "center" };
    const label = { ...place, show: true, color: INK, fontWeight: 600, backgroundColor: "#ffffffd9", padding: [2, 3], formatter: () => name };
    const itemStyle = { color: index ? "#fff" : COLOURS[3], borderColor: index ? INK : "#fff", borderWidth: 2, opacity: 1 };
    return { type: "scatter", z: 20, silent: true, symbolSize: 12, clip: false, tooltip: { show: false }, data: [[x, y]], label, itemStyle };
  }

  function againstNumbers(view) {
    const xs = view.series.flatMap((series) => series.y.map((_, at) => xOf(series, at)));
    const formatter = (hits) => {
      const lines = hits.filter((hit) => view.series[hit.seriesName] && hit.seriesType !== "custom" && hit.value[1] !== null).map(({ seriesName, dataIndex }) => {
        const series = view.series[seriesName];
        const note = series.notes?.[dataIndex];
        return { colour: colourOf(view, seriesName), text: `${series.name}: ${amount(series, dataIndex)}${note ? ` (${note})` : ""}` };
      });
      return tooltip(`${view.xLabel}: ${precise.format(hits[0].axisValue)}`, lines.slice(0, 12));
    };
    const xAxis = valueAxis(view.xLabel, { min: "dataMin", max: "dataMax", minInterval: xs.every(Number.isInteger) ? 1 : 0, splitLine: { show: false }, axisTick: { show: true }, ...hourTicks(view, xs.at(-1)) });
    xAxis.axisLine = { show: true, onZero: false, lineStyle: { color: MUTED } };
    // The ends of the data are seldom round numbers, and are labelled only if they are short.
    xAxis.axisLabel.formatter = (value) => (Number(value.toPrecision(5)) === Number(value.toPrecision(12)) || Number.isInteger(value) ? precise.format(value) : "");
    const yAxis = valueAxis(view.yLabel, { scale: view.plot === "Lines", max: view.ceiling, boundaryGap: view.markers.length ? [view.plot === "Lines" ? "14%" : 0, "8%"] : [0, 0] });
    yAxis.axisLabel.showMaxLabel = view.ceiling === undefined;
    return {
      xAxis,
      yAxis: [yAxis, ...view.series.filter((series) => series.ownAxis).map((series) => valueAxis(series.ownAxis, { scale: false, boundaryGap: [0, "5%"], splitLine: { show: false } }))],
      tooltip: { trigger: "axis", formatter },
      dataZoom: view.window ? [{ type: "slider", startValue: 0, endValue: view.window, filterMode: "weakFilter", bottom: 8, height: 18, showDetail: false, brushSelect: false }] : [],
      series: [
        ...view.series.map((series, index) => curve(view, series, index)),
        ...view.series.flatMap((series, index) => (series.margins ? [band(series, index)] : [])),
        ...view.markers.map((each, index) => marker(each, index, xs, view)),
        ...baseline(view, "yAxis", [xs[0], view.baseline]),
      ],
    };
  }

  const segment = ([x1, y1], [x2, y2], stroke, lineWidth) => ({ type: "line", shape: { x1, y1, x2, y2 }, style: { stroke, lineWidth } });
  const dot = ([cx, cy], fill) => ({ type: "circle", shape: { cx, cy, r: 4.5 }, style: { fill, stroke: "#fff", lineWidth: 1 } });

  function interval(at, colour, [low, mean, high]) {
    return [segment(at(low), at(high), colour, 2), ...[low, high].map((end) => segment(at(end, -4), at(end, 4), colour, 1.5)), dot(at(mean), colour)];
  }

  function box(at, colour, [least, low, median, high, most, mean]) {
    const [[x, y], [right]] = [at(low, -7), at(high)];
    const body = { type: "rect", shape: { x, y, width: right - x, height: 14, r: 2 }, style: { fill: "#cce3f0", stroke: colour } };
    return [segment(at(least), at(most), colour, 1), body, segment(at(median, -7), at(median, 7), colour, 2), dot(at(mean), COLOURS[3])];
  }

  function rows(view, series, index) {
    const figures = (y, row) => (series.spreads ? [...series.spreads[row], y] : [y - (series.margins?.[row] ?? 0), y, y + (series.margins?.[row] ?? 0)]);
    const data = series.y.flatMap((y, row) => (y === null ? [] : [[row, ...figures(y, row)]]));
    const shift = (index - (view.series.length - 1) / 2) * 9;
    const renderItem = ({ dataIndex }, api) => {
      const [row, ...values] = data[dataIndex];
      const at = (value, down = 0) => api.coord([value, row]).map((pixel, axis) => pixel + axis * (shift + down));
      const bar = view.baseline === undefined ? [] : [segment(at(view.baseline), at(values[1]), `${COLOURS[index]}38`, view.series.length > 1 ? 8 : 14)];
      return { type: "group", children: [...bar, ...(series.spreads ? box : interval)(at, COLOURS[index], values)] };
    };
    return { type: "custom", name: `${index}`, color: COLOURS[index], z: 6, data, encode: { y: 0, x: series.spreads ? [1, 2, 3, 4, 5, 6] : [1, 2, 3] }, renderItem };
  }

  function spans(view, series) {
    const data = series.spreads.flatMap((edges, row) => edges.flatMap((from, at) => (at % 2 ? [] : [[row, from, edges[at + 1]]])));
    const renderItem = ({ dataIndex }, api) => {
      const [row, from, to] = data[dataIndex];
      return segment(api.coord([from, row]), api.coord([to, row]), COLOURS[0], 14);
    };
    return { type: "custom", name: "0", z: 6, data, encode: { y: 0, x: [1, 2] }, renderItem };
  }

  function againstCategories(view, width) {
    const formatter = ({ seriesName, value: [row] }) => {
      const series = view.series[seriesName];
      const spread = (view.plot === "Boxes" ? series.spreads[row] : []).map((value, at) => ({ text: `${["least", "5th percentile", "median", "95th percentile", "greatest"][at]}: ${rounded.format(value)}` }));
      return tooltip(view.categories[row], [{ colour: COLOURS[seriesName], text: `${series.name}: ${amount(series, row)}` }, ...spread]);
    };
    return {
      xAxis: valueAxis(view.xLabel, view.plot === "Spans" ? { min: 0, max: view.ceiling, ...hourTicks(view, view.ceiling) } : { splitNumber: 4 }),
      yAxis: {
        type: "category",
        inverse: true,
        data: view.categories.map((_, row) => `${row}`),
        axisLine: { show: false },
        axisTick: { show: false },
        splitArea: { show: true, interval: 0, areaStyle: { color: ["rgba(28,39,51,0.03)", "rgba(0,0,0,0)"] } },
        axisLabel: { color: INK, interval: 0, width: labelWidth(view, width), overflow: "break", lineHeight: 13, formatter: (row) => view.categories[row] },
      },
      tooltip: { trigger: "item", formatter },
      series: [...view.series.map((series, index) => (view.plot === "Spans" ? spans : rows)(view, series, index)), ...baseline(view, "xAxis", [view.baseline, 0])],
    };
  }

  // ECharts lets a legend wrap over the plot, so its rows are counted here.
  function legendHeight(view, width) {
    let [lines, used] = [0, Infinity];
    for (const series of legendOf(view)) {
      const size = ruler.measureText(clip(series.name)).width + 44;
      [lines, used] = used + size > width ? [lines + 1, size] : [lines, used + size];
    }
    return lines * 24;
  }

  return {
    shared: { INK, MUTED, FONT, ruler, tooltip, labelWidth },

    height: (view, width) =>
      legendHeight(view, width) + (byCategory(view) ? 70 + Math.max(140, view.categories.length * rowHeight(view, width)) : 276),

    options(view, width) {
      const plot = byCategory(view) ? againstCategories(view, width) : againstNumbers(view);
      const margins = { left: 4, right: 12, top: 14 + legendHeight(view, width), bottom: view.window ? 34 : 4 };
      return {
        ...plot,
        animation: false,
        backgroundColor: "#fff",
        textStyle: { fontFamily: FONT },
        grid: { ...margins, outerBoundsMode: "same", outerBoundsContain: "all" },
        tooltip: { ...plot.tooltip, confine: true, transitionDuration: 0 },
        legend: {
          top: 0,
          left: 0,
          itemWidth: 22,
          itemHeight: 10,
          itemGap: 12,
          icon: view.plot === "Lines" && longestOf(view) <= MOST_SYMBOLS ? undefined : "roundRect",
          textStyle: { color: INK },
          data: legendOf(view).map((_, index) => `${index}`),
          formatter: (index) => clip(view.series[index].name),
        },
      };
    },
  };
})();

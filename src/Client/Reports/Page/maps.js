// The views that show values by colour: heat maps and networks. As in plots.js, ECharts knows everything only by number.
const maps = (() => {
  const { INK, MUTED, FONT, ruler, tooltip, labelWidth } = plots.shared;
  const RISING = ["#d6e8f5", "#9cc7e4", "#569fcf", "#0072b2", "#08396b"];
  const FALLING = ["#fbe0c4", "#f0a860", "#c4500a"];
  const [NOTHING, LINE, FULL, OVERLOADED] = ["#f4f6f8", "#b8c1ca", "#d55e00", "#9b2fae"];
  const SHAPES = ["circle", "rect", "triangle", "diamond", "pin", "arrow"];
  const MOST_NAMED_BUSES = 14;
  const MOST_NAMED_LINES = 6;
  const brief = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });
  const exact = new Intl.NumberFormat("en-US", { maximumFractionDigits: 2 });

  // Classes of about equally many values, so that one extreme does not wash out the rest.
  function classesOf(values, colours) {
    const sorted = [...new Set(values.map((value) => Number(value.toPrecision(3))))].sort((a, b) => Math.abs(a) - Math.abs(b));
    if (colours === RISING) sorted.sort((a, b) => a - b);
    const count = Math.min(colours.length, sorted.length);
    return Array.from({ length: count }, (_, index) => {
      const own = sorted.slice(Math.floor((index * sorted.length) / count), Math.floor(((index + 1) * sorted.length) / count));
      const [low, high] = [Math.min(own[0], own.at(-1)), Math.max(own[0], own.at(-1))];
      const colour = colours[count === 1 ? Math.floor(colours.length / 2) : Math.round((index * (colours.length - 1)) / (count - 1))];
      return { low, high, colour, name: low === high ? brief.format(low) : `${brief.format(low)} to ${brief.format(high)}` };
    });
  }

  const classOf = (classes, value) => classes.findIndex(({ low, high }) => Number(value.toPrecision(3)) >= low && Number(value.toPrecision(3)) <= high);

  function legendHeight(classes, width) {
    let [lines, used] = [0, Infinity];
    for (const { name } of classes) {
      const size = ruler.measureText(name).width + 34;
      [lines, used] = used + size > width ? [lines + 1, size] : [lines, used + size];
    }
    return 8 + lines * 22;
  }

  function frame(classes, formatter) {
    const data = classes.map((_, index) => `class${index}`);
    const name = (key) => classes[data.indexOf(key)].name;
    const shaped = (shape) => ({ icon: shape, itemStyle: { color: MUTED } });
    const entries = classes.map(({ shape }, index) => ({ name: data[index], ...(shape ? shaped(shape) : {}) }));
    return {
      animation: false,
      backgroundColor: "#fff",
      textStyle: { fontFamily: FONT },
      tooltip: { trigger: "item", confine: true, transitionDuration: 0, formatter },
      legend: { top: 0, left: 0, icon: "roundRect", itemWidth: 14, itemHeight: 10, selectedMode: false, textStyle: { color: INK }, data: entries, formatter: name },
    };
  }

  function heatClasses(view) {
    const values = view.series.flatMap((row) => row.y);
    const losses = classesOf(values.filter((value) => value < 0), FALLING).reverse();
    return [...losses, { low: 0, high: 0, colour: NOTHING, name: "0" }, ...classesOf(values.filter((value) => value > 0), RISING)];
  }

  const Heat = {
    height: (view, width) => legendHeight(heatClasses(view), width) + 50 + Math.max(90, 20 * view.series.length),

    options(view, width) {
      const classes = heatClasses(view);
      const timeOf = (column) => exact.format(view.series[0].x?.[column] ?? column);
      const cells = view.series.flatMap((series, row) => series.y.map((value, column) => [column, row, value]));
      const cellsOf = ({ colour }, index) => ({
        type: "custom",
        name: `class${index}`,
        color: colour,
        data: cells.filter(([, , value]) => classOf(classes, value) === index),
        encode: { x: 0, y: 1 },
        renderItem: (_, api) => {
          const [[x, y], [across, down]] = [api.coord([api.value(0), api.value(1)]), api.size([1, 1])];
          const shape = { x: x - across / 2, y: y - down / 2, width: across - (across > 6 ? 1 : 0), height: down - 1 };
          return { type: "rect", shape, style: { fill: colour } };
        },
      });
      const axis = (count, label) => ({
        type: "category",
        data: Array.from({ length: count }, (_, index) => `${index}`),
        axisLine: { show: false },
        axisTick: { show: false },
        axisLabel: label,
      });
      const describe = ({ value: [column, row, value] }) =>
        tooltip(view.categories[row], [{ text: `${view.xLabel} ${timeOf(column)}: ${exact.format(value)} ${view.yLabel}` }]);
      const names = { color: INK, interval: 0, width: labelWidth(view, width), overflow: "truncate", formatter: (row) => view.categories[row] };
      const times = { color: MUTED, formatter: (column) => timeOf(Number(column)) };
      return {
        ...frame(classes, describe),
        grid: { left: 4, right: 12, top: legendHeight(classes, width), bottom: 4, outerBoundsMode: "same", outerBoundsContain: "all" },
        xAxis: { ...axis(view.series[0].y.length, times), name: view.xLabel, nameLocation: "middle", nameGap: 26, nameTextStyle: { color: MUTED } },
        yAxis: { ...axis(view.series.length, names), inverse: true },
        series: classes.map(cellsOf),
      };
    },
  };

  const layouts = new Map();

  // A force layout does not keep within its frame, so it is made out of sight, and its places are then fitted to the figure.
  function layoutOf(view) {
    const links = view.links.map(({ from, to }) => ({ source: from, target: to }));
    const key = JSON.stringify([view.series[0].y.length, links]);
    if (!layouts.has(key)) {
      const hidden = echarts.init(null, null, { renderer: "svg", ssr: true, width: 900, height: 900 });
      const force = { initLayout: "circular", layoutAnimation: false, repulsion: 60, edgeLength: 20, gravity: 0.03, friction: 0.9 };
      hidden.setOption({ animation: false, series: [{ type: "graph", layout: "force", force, links, data: view.series[0].y.map((_, bus) => ({ name: `${bus}` })) }] });
      const buses = hidden.getModel().getSeriesByIndex(0).getData();
      layouts.set(key, lengthwise(view.series[0].y.map((_, bus) => [...buses.getItemLayout(bus)])));
      hidden.dispose();
    }
    return layouts.get(key);
  }

  // Turned so that its longest extent lies along x.
  function lengthwise(places) {
    const mean = (figure) => places.reduce((sum, place) => sum + figure(place), 0) / places.length;
    const [cx, cy] = [mean(([x]) => x), mean(([, y]) => y)];
    const angle = Math.atan2(2 * mean(([x, y]) => (x - cx) * (y - cy)), mean(([x, y]) => (x - cx) ** 2 - (y - cy) ** 2)) / 2;
    return places.map(([x, y]) => [x * Math.cos(angle) + y * Math.sin(angle), y * Math.cos(angle) - x * Math.sin(angle)]);
  }

  // Stretched to a frame, along whose longer side it lies. A row of buses stays in the middle.
  function fitted(places, width, height) {
    const shares = (axis) => {
      const values = places.map((place) => place[axis]);
      const [least, most] = [Math.min(...values), Math.max(...values)];
      return values.map((value) => (most - least < 1 ? 0.5 : (value - least) / (most - least)));
    };
    const [xs, ys] = width >= height ? [shares(0), shares(1)] : [shares(1), shares(0)];
    return xs.map((x, bus) => [x * width, ys[bus] * height]);
  }

  // A map keeps its proportions, with north at the top.
  function mapped(places, width, height) {
    const middleAndSpan = (values) => [(Math.min(...values) + Math.max(...values)) / 2, Math.max(...values) - Math.min(...values)];
    const [[midX, across], [midY, down]] = [middleAndSpan(places.map(({ x }) => x)), middleAndSpan(places.map(({ y }) => y))];
    const scale = Math.min(width / across, height / down);
    return places.map(({ x, y }) => [width / 2 + (x - midX) * scale, height / 2 - (y - midY) * scale]);
  }

  const isMap = ({ places }) => places?.every((place) => "x" in place) && places.some(({ x, y }) => x !== places[0].x || y !== places[0].y);

  const placesOf = (view, width, height) => (isMap(view) ? mapped(view.places, width, height) : fitted(layoutOf(view), width, height));

  // Colour tells the value, so shape tells the zone. One zone needs none, and many would share theirs.
  function zonesOf(view) {
    const zones = [...new Set((view.places ?? []).map((place) => place.zone))];
    return zones.length > 1 && zones.length <= SHAPES.length ? zones : [];
  }

  const withUnit = (classes, unit) => classes.map((each, index) => (index < classes.length - 1 ? each : { ...each, name: `${each.name} ${unit}` }));

  // What a view's buses and marked lines stand for.
  const networkOf = (classesOfBuses, marked, mark) => ({
    classes: (view) => [
      ...withUnit(classesOfBuses(view), view.yLabel),
      ...(view.links.some((link) => link.full > 0) ? [{ colour: mark, name: `${marked} line` }] : []),
      ...zonesOf(view).map((zone, index) => ({ colour: NOTHING, name: `zone ${zone}`, shape: SHAPES[index] })),
    ],

    height(view, width) {
      return legendHeight(this.classes(view), width) + (view.series[0].y.length > MOST_NAMED_BUSES ? 460 : view.links.length > 1 ? 280 : 160);
    },

    options(view, width) {
      const classes = this.classes(view);
      const zones = zonesOf(view);
      const { y: values, notes: names } = view.series[0];
      const isSmall = values.length <= MOST_NAMED_BUSES;
      const margin = isSmall ? 40 : 12;
      const top = legendHeight(classes, width) + margin;
      const [across, down] = [width - 2 * margin, this.height(view, width) - top - margin];
      const places = placesOf(view, across, down);
      const named = view.links.filter((link) => link.full > 0).sort((a, b) => b.full - a.full).slice(0, MOST_NAMED_LINES);
      const zoneOf = (index) => view.places?.[index].zone;
      const bus = (value, index) => ({
        name: `${index}`,
        x: places[index][0],
        y: places[index][1],
        symbol: SHAPES[Math.max(zones.indexOf(zoneOf(index)), 0)],
        category: classOf(classes, value),
        label: { show: isSmall, position: "bottom", color: INK, formatter: () => `${names[index]}: ${exact.format(value)}` },
      });
      const line = (link) => ({
        source: link.from,
        target: link.to,
        lineStyle: { color: link.full > 0 ? mark : LINE, width: link.full > 0 ? 2 + 3 * link.full : 1, opacity: 1 },
        label: { show: named.includes(link), color: mark, fontWeight: 600, textBorderColor: "#fff", textBorderWidth: 3, formatter: () => link.name },
      });
      const describe = ({ dataType, dataIndex }) =>
        dataType === "edge"
          ? tooltip(view.links[dataIndex].name, [{ text: `${marked} ${exact.format(100 * view.links[dataIndex].full)} % of the time` }])
          : tooltip(names[dataIndex], [
              { text: `${exact.format(values[dataIndex])} ${view.yLabel}` },
              ...(zoneOf(dataIndex) ? [{ text: `zone ${zoneOf(dataIndex)}` }] : []),
            ]);

      // Two unseen corners keep ECharts from scaling the places again.
      const corners = [[0, 0], [across, down]].map(([x, y], index) => ({ name: `corner${index}`, x, y, symbol: "none" }));
      const graph = {
        type: "graph",
        layout: "none",
        left: margin,
        top,
        width: across,
        height: down,
        symbolSize: isSmall ? 22 : values.length > 200 ? 6 : 11,
        itemStyle: { borderColor: MUTED, borderWidth: 0.6 },
        emphasis: { disabled: true },
        categories: classes.map(({ colour }, index) => ({ name: `class${index}`, itemStyle: { color: colour } })),
        data: [...values.map(bus), ...corners],
        links: view.links.map(line),
      };
      return { ...frame(classes, describe), series: [graph] };
    },
  });

  const Network = networkOf((view) => classesOf(view.series[0].y, RISING), "full", FULL);
  const Moves = networkOf(heatClasses, "overloaded", OVERLOADED);

  return { Heat, Network, Moves };
})();

// Draws each figure of the page, and gives it its menus and its button.
for (const figure of document.querySelectorAll("figure")) {
  const views = JSON.parse(figure.querySelector("script").textContent);
  const heading = figure.querySelector("figcaption");
  const area = figure.querySelector(".plot");
  const menus = views[0].choices.map(() => heading.appendChild(document.createElement("select")));
  const save = figure.querySelector(".foot").appendChild(Object.assign(document.createElement("button"), { textContent: "Save SVG" }));
  const chart = echarts.init(area, null, { renderer: "svg", height: 300 });
  let shown = views[0];

  // A menu offers what goes with the choices before it, and is hidden if that leaves nothing to choose.
  const fillMenus = () =>
    menus.forEach((menu, level) => {
      const siblings = views.filter((view) => view.choices.slice(0, level).every((choice, at) => choice === shown.choices[at]));
      const choices = [...new Set(siblings.map((view) => view.choices[level]))];
      menu.replaceChildren(...choices.map((choice) => new Option(choice, choice, false, choice === shown.choices[level])));
      menu.hidden = choices.length < 2;
      menu.setAttribute("aria-label", "View");
    });

  const draw = () => {
    const width = area.clientWidth;
    // Marks that were once drawn with no room would stay blank if they were reused.
    chart.clear();
    const painter = maps[shown.plot] ?? plots;
    chart.resize({ width, height: painter.height(shown, width) });
    chart.setOption(painter.options(shown, width), { notMerge: true });
  };

  menus.forEach((menu, level) =>
    menu.addEventListener("change", () => {
      const wanted = menus.map((each) => each.value);
      const likeness = (view) => view.choices.reduce((sum, choice, at) => sum + (choice !== wanted[at] ? 0 : at <= level ? menus.length : 1), 0);
      shown = views.reduce((best, view) => (likeness(view) > likeness(best) ? view : best));
      fillMenus();
      draw();
    }),
  );

  save.addEventListener("click", () => {
    const svg = area.querySelector("svg").cloneNode(true);
    const title = [figure.querySelector("h3").textContent, ...menus.filter((menu) => !menu.hidden).map((menu) => menu.value)].join(", ");
    svg.removeAttribute("style");
    svg.prepend(Object.assign(document.createElementNS(svg.namespaceURI, "title"), { textContent: title }));
    const href = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(new XMLSerializer().serializeToString(svg))}`;
    Object.assign(document.createElement("a"), { href, download: `${title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-")}.svg` }).click();
  });

  fillMenus();
  draw();
  addEventListener("resize", () => area.clientWidth === chart.getWidth() || draw());
}

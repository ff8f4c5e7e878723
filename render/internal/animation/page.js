(async () => {
  "use strict";
  const main = document.querySelector("main"), find = selector => main.querySelector(selector);
  const stage = find(".stage"), views = [...main.querySelectorAll(".view")], values = find(".values");
  const upright = find(".upright"), level = find(".level"), slider = find("input"), button = find("button");
  if (!window.DecompressionStream) return; // the first frame stays

  const packed = Uint8Array.from(atob(document.querySelector("script[type]").textContent), c => c.charCodeAt(0));
  const text = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  const frames = text.trimEnd().split("\n"), first = JSON.parse(frames[0]);
  const firstLines = first.views.map(view => view.svg.split("\n").map(line => line.slice(1)));

  // A number is stored as its rank among those of six digits, and the ranks as second differences.
  const ranked = rank => rank < 0 ? -ranked(-rank) : rank === 0 ? 0 : rank === 7e8 ? NaN : rank === 6e8 ? Infinity :
    Number(`${rank % 9e5 + 1e5}e${Math.floor(rank / 9e5) - 330}`);
  const decoded = new WeakMap();
  function numbers(stored) {
    let rank = 0, step = 0;
    if (!decoded.has(stored)) decoded.set(stored, stored.map(change => ranked(rank += step += change)));
    return decoded.get(stored);
  }

  function written(curve, index) {
    const value = numbers(curve.values)[index], size = Math.abs(value);
    const plain = number => number.toLocaleString("en-US", {maximumSignificantDigits: 6});
    if (Number.isNaN(value)) return "n/a";
    let digits = plain(size);
    if (curve.money && size >= 1e6 && size < 1e15) {
      digits = size < 1e9 ? plain(size / 1e6) + "m" : plain(size / 1e9) + "bn";
    } else if (size > 0 && size < 1e-5 || size >= 1e6 && size < Infinity) {
      const [mantissa, power] = size.toExponential().split("e");
      digits = mantissa + "×10" + String(Number(power)).replace(/./g, c => "⁰¹²³⁴⁵⁶⁷⁸⁹"[c] ?? "⁻");
    }
    if ("comma" in main.dataset) digits = digits.replaceAll(",", "\u202f").replace(".", ",");
    return (value < 0 ? "−" : "") + digits + (curve.suffix ?? "");
  }

  let frame = first, cursor = null; // a panel, and an index along each of its axes
  const box = panel => numbers(first.views[Math.max(0, views.findIndex(view => view.offsetWidth))].boxes[panel]);

  function point(at) {
    cursor = at;
    values.replaceChildren();
    upright.hidden = level.hidden = true;
    if (!at) return;
    const {x, y} = first.panels[at.panel], {title, curves} = frame.panels[at.panel];
    const table = values.appendChild(document.createElement("table"));
    const row = (curve, index, kind) => {
      const line = table.insertRow();
      line.appendChild(document.createElement("th")).textContent = curve.name || title;
      Object.assign(line.insertCell(), {textContent: written(curve, index), className: kind});
    };
    row(x, at.x, "");
    if (y) row(y, at.y, "");
    for (const curve of curves) row(curve, at.x + at.y * x.values.length, "result");

    const [left, top, width, height] = box(at.panel), percent = share => 100 * share + "%";
    const across = left + width * numbers(x.shares)[at.x], down = y ? top + height * (1 - numbers(y.shares)[at.y]) : top;
    Object.assign(upright.style, {left: percent(across), top: percent(top), height: percent(height)});
    Object.assign(level.style, {left: percent(left), top: percent(down), width: percent(width)});
    upright.hidden = false;
    level.hidden = !y;
    // The values stand on the roomier side of the rule, and within the picture.
    const gap = 12, within = (at, size, room) => Math.max(0, Math.min(at, room - size)) + "px";
    const beside = across * stage.offsetWidth + (across > 0.5 ? -gap - values.offsetWidth : gap);
    values.style.left = within(beside, values.offsetWidth, stage.offsetWidth);
    values.style.top = within(down * stage.offsetHeight - (y ? gap + values.offsetHeight : 0), values.offsetHeight, stage.offsetHeight);
  }

  function nearest(axis, share) {
    return axis ? numbers(axis.shares).reduce((best, own, i, all) => Math.abs(own - share) < Math.abs(all[best] - share) ? i : best, 0) : 0;
  }
  const place = (panel, across, up) => ({panel, x: nearest(first.panels[panel].x, across), y: nearest(first.panels[panel].y, up)});

  function follow(event) {
    const area = stage.getBoundingClientRect(), inside = share => Math.abs(share - 0.5) < 0.52;
    for (let panel = 0; panel < first.panels.length; panel++) {
      const [left, top, width, height] = box(panel);
      const across = ((event.clientX - area.left) / area.width - left) / width, down = ((event.clientY - area.top) / area.height - top) / height;
      if (inside(across) && inside(down)) return point(place(panel, across, 1 - down));
    }
    point(null);
  }

  function press(event) {
    const step = {ArrowRight: 1, ArrowLeft: -1, ArrowUp: 1, ArrowDown: -1, PageDown: 1, PageUp: -1, Home: -Infinity, End: Infinity}[event.key];
    if (event.key === "Escape") point(null);
    if (!step || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    if (!cursor) return point(place(0, 0.5, 0.5));
    const {x, y} = first.panels[cursor.panel], clamp = (index, list) => Math.max(0, Math.min(index, list.length - 1));
    const along = (axis, index) => {
      const shares = numbers(axis.shares);
      return clamp(index + step * (event.shiftKey ? 10 : 1) * (shares.at(-1) < shares[0] ? -1 : 1), shares);
    };
    const turn = by => point(place(clamp(cursor.panel + by, first.panels), numbers(x.shares)[cursor.x], y ? numbers(y.shares)[cursor.y] : 0.5));
    if (event.key.startsWith("Page")) turn(step);
    else if (!/Up|Down/.test(event.key)) point({...cursor, x: along(x, cursor.x)});
    else if (y) point({...cursor, y: along(y, cursor.y)});
    else turn(-step);
    upright.scrollIntoView({block: "nearest"});
  }

  if (first.panels.length) {
    stage.tabIndex = 0;
    stage.setAttribute("role", "application"); // so that a screen reader lets the keys through
    stage.setAttribute("aria-describedby", "keys");
    stage.addEventListener("pointermove", follow);
    stage.addEventListener("pointerdown", follow);
    stage.addEventListener("pointerleave", event => event.pointerType === "touch" || point(null));
    stage.addEventListener("keydown", press);
    addEventListener("resize", () => point(cursor));
  }

  function show(index) {
    frame = JSON.parse(frames[index]);
    frame.views.forEach((view, v) => views[v].innerHTML = view.svg.split("\n").flatMap(line => {
      if (line[0] === "+") return line.slice(1);
      const [start, count] = line.slice(1).split(" ").map(Number);
      return firstLines[v].slice(start, start + count);
    }).join("\n"));
    slider.value = index;
    slider.setAttribute("aria-valuetext", frame.stamp);
    point(cursor);
  }

  let timer = null;
  function stop() {
    clearTimeout(timer);
    timer = null;
    button.textContent = button.dataset.play;
    values.removeAttribute("aria-live");
  }
  // Under reduced motion it plays once, at two frames a second or fewer.
  function play(index) {
    const last = index === frames.length - 1, calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    values.setAttribute("aria-live", "off");
    show(index);
    if (last && calm) return stop();
    button.textContent = button.dataset.pause;
    timer = setTimeout(play, 1000 * (Math.max(main.dataset.delay, calm ? 0.5 : 0) + last * main.dataset.pause), (index + 1) % frames.length);
  }

  if (slider) {
    slider.setAttribute("aria-valuetext", first.stamp);
    slider.addEventListener("input", () => { stop(); show(slider.valueAsNumber); });
    button.addEventListener("click", () => timer ? stop() : play((slider.valueAsNumber + 1) % frames.length));
    find(".controls").hidden = false;
  }
  main.dataset.ready = "";
})();

// One row of a trace, as waves.cpp writes it. It is unpacked when it is first looked at.
class Wave {
  constructor([name, width, group, role, packed]) {
    Object.assign(this, {name, width, group, role, packed});
  }

  // Value i lasts from starts[i] to starts[i + 1].
  unpack() {
    if (this.starts) return this;
    this.starts = [0];
    this.values = this.packed.split(" ").map(token => {
      const [value, steps = 1] = token.split("*");
      this.starts.push(this.starts.at(-1) + Number(steps));
      return value;
    });
    return this;
  }

  indexAt(step) {
    const {starts, values} = this.unpack();
    let low = 0;
    for (let high = values.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= step) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  text(index, radix) {
    const hex = this.unpack().values[index];
    if (this.role === "clock") return hex === "1" ? "\u2191" : "\u2193";
    if (hex === "x" || radix === "hex" || this.width === 1) return hex;
    const number = BigInt("0x" + hex);
    if (radix === "binary") return number.toString(2).padStart(this.width, "0");
    return (radix === "signed" ? BigInt.asIntN(this.width, number) : number).toString();
  }
}

// Draws only the rows and steps that are in view, so the size of a trace hardly matters.
class Waveform {
  static ROW = 22;
  static RULER = 38;
  static WIDEST_STEP = 160;
  static GROUPS = {property: "In the property", cone: "What it depends on", other: "Other signals"};

  // `ending` names what happens in the last step. `onChange` hears of the cursor and the radix.
  constructor(trace, waves, ending, onChange) {
    Object.assign(this, {trace, waves, ending, onChange, radix: "hex", stepWidth: 1, rows: []});
    this.cursor = this.lastStep = trace.attemptEnds ?? trace.steps - 1;
    this.canvas = make("canvas");
    this.labels = make("div", {className: "labels"});
    this.view = make("div", {className: "view"}, this.labels, this.canvas);
    this.extent = make("div", {}, this.view);
    this.scroller = make("div", {className: "scroller", tabIndex: 0}, this.extent);
    this.element = make("section", {className: "waveform"}, this.toolbar(), this.scroller);
    this.listen();
    this.filter("");
  }

  toolbar() {
    this.stepBox = make("input", {
      type: "number", className: "step", min: 0, max: this.trace.steps - 1, value: this.cursor,
      onchange: () => this.moveTo(Math.round(this.stepBox.value)),
    });
    this.valueBox = searchBox("Find a value", "value-search", () => this.report(""));
    this.valueBox.title = "Of the selected signal; empty for any change";
    this.valueBox.onkeydown = event => {
      if (event.key === "Enter") this.find(event.shiftKey ? -1 : 1);
    };
    this.message = make("span", {className: "message", role: "status"});
    const radix = make("select", {ariaLabel: "Radix"},
                       ["hex", "unsigned", "signed", "binary"].map(name => make("option", {}, name)));
    radix.onchange = () => {
      this.radix = radix.value;
      this.moveTo(this.cursor);
    };
    return make("div", {className: "toolbar"},
                searchBox("Find signals", "signal-search", event => this.filter(event.target.value)),
                make("label", {}, "step ", this.stepBox),
                button("\u2212", "Zoom out (-)", () => this.zoom(0.5)),
                button("+", "Zoom in (+)", () => this.zoom(2)),
                button("fit", "Show all steps (f)", () => this.zoom(0)),
                radix, this.valueBox,
                button("\u25c2", "Previous match (Shift+Left)", () => this.find(-1)),
                button("\u25b8", "Next match (Shift+Right)", () => this.find(1)), this.message);
  }

  listen() {
    const {scroller, view} = this;
    scroller.onscroll = () => this.draw();
    const xOf = event => event.clientX - this.canvas.getBoundingClientRect().left;
    view.onpointerdown = view.onpointermove = event => {
      if (event.buttons !== 1) return;
      const y = event.clientY - view.getBoundingClientRect().top - Waveform.RULER;
      const row = this.rows[Math.floor((y + scroller.scrollTop) / Waveform.ROW)];
      if (event.type === "pointerdown" && y >= 0 && row instanceof Wave) this.selected = row;
      const x = xOf(event);
      if (x >= 0) this.moveTo(Math.floor((x + scroller.scrollLeft) / this.stepWidth));
      else if (event.type === "pointerdown") this.draw();
    };
    view.addEventListener("wheel", event => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.25 : 0.8, Math.max(0, xOf(event)));
    }, {passive: false});
    scroller.onkeydown = event => {
      const go = way => event.shiftKey ? this.find(way) : this.moveTo(this.cursor + way);
      const action = {
        "ArrowLeft": () => go(-1), "ArrowRight": () => go(1),
        "Home": () => this.moveTo(0), "End": () => this.moveTo(this.trace.steps),
        "+": () => this.zoom(2), "-": () => this.zoom(0.5), "f": () => this.zoom(0),
      }[event.key];
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
    };
  }

  // Once the element is in the document. A long trace opens at its end.
  open() {
    const longest = this.waves.slice(0, 200).reduce((most, wave) => Math.max(most, wave.name.length), 0);
    this.labelWidth = clamp(7.3 * longest + 110, 190, 400);
    this.labels.style.width = `${this.labelWidth}px`;
    this.stepWidth = clamp(this.width() / this.trace.steps, 28, Waveform.WIDEST_STEP);
    this.layOut();
    this.scroller.scrollLeft = this.trace.steps * this.stepWidth;
    this.moveTo(this.cursor);
    new ResizeObserver(() => this.layOut()).observe(this.scroller);
  }

  width() {
    return Math.max(1, this.scroller.clientWidth - this.labelWidth);
  }

  report(text) {
    this.message.textContent = text;
  }

  // Keeps the signals that match any of the words. * stands for any text.
  filter(text) {
    const patterns = text.toLowerCase().split(/\s+/).filter(Boolean).map(word => word.split("*"));
    const matches = (name, parts, from = 0) => parts.every(part => {
      const at = name.indexOf(part, from);
      from = at + part.length;
      return at >= 0;
    });
    const kept = this.waves.filter(
        wave => !patterns.length || patterns.some(parts => matches(wave.name.toLowerCase(), parts)));
    this.rows = Object.entries(Waveform.GROUPS).flatMap(([group, heading]) => {
      const members = kept.filter(wave => wave.group === group);
      return members.length ? [heading, ...members] : [];
    });
    if (!kept.includes(this.selected)) this.selected = this.rows[1];
    this.report(patterns.length ? `${kept.length} of ${this.waves.length} signals` : "");
    this.scroller.scrollTop = 0;
    this.layOut();
  }

  // Goes to where the selected signal next takes the wanted value, or any other.
  find(way) {
    const wave = this.selected;
    if (!wave) return;
    const plain = text => text.trim().toLowerCase().replace(/^(0x)?0*(?=.)/, "");
    const wanted = plain(this.valueBox.value);
    const here = wave.indexAt(this.cursor);
    let index = way < 0 && wave.starts[here] < this.cursor ? here : here + way;
    for (; index >= 0 && index < wave.values.length; index += way) {
      if (wanted !== "" && plain(wave.text(index, this.radix)) !== wanted) continue;
      this.report("");
      return this.moveTo(wave.starts[index]);
    }
    this.report(`no ${way < 0 ? "earlier" : "later"} match in ${wave.name}`);
  }

  moveTo(step) {
    this.stepBox.value = this.cursor = clamp(step, 0, this.trace.steps - 1);
    const left = this.cursor * this.stepWidth;
    const least = left + this.stepWidth - this.width();
    if (left < this.scroller.scrollLeft || least > this.scroller.scrollLeft + 1)
      this.scroller.scrollLeft = clamp(this.scroller.scrollLeft, least, left);
    this.draw();
    this.onChange();
  }

  // What is at `x` stays there. By default that is the cursor, if it is in view.
  zoom(factor, x) {
    const {scroller, trace} = this;
    x ??= clamp((this.cursor + 0.5) * this.stepWidth - scroller.scrollLeft, 0, this.width());
    const step = (scroller.scrollLeft + x) / this.stepWidth;
    // Browsers limit the size of an element.
    const widest = Math.min(4 * Waveform.WIDEST_STEP, 1.5e7 / trace.steps);
    const narrowest = Math.min(this.width() / trace.steps, Waveform.WIDEST_STEP);
    this.stepWidth = clamp(this.stepWidth * factor, narrowest, widest);
    this.layOut();
    scroller.scrollLeft = step * this.stepWidth - x;
    this.draw();
  }

  layOut() {
    if (!this.element.isConnected) return;
    const {extent, scroller, view} = this;
    extent.style.width = `${Math.floor(this.labelWidth + this.trace.steps * this.stepWidth)}px`;
    extent.style.height = `${Waveform.RULER + this.rows.length * Waveform.ROW}px`;
    view.style.width = `${scroller.clientWidth}px`;
    view.style.height = `${scroller.clientHeight}px`;
    this.draw();
  }

  valueOf(wave) {
    return wave.text(wave.indexAt(this.cursor), this.radix);
  }

  draw() {
    const {canvas, scroller} = this;
    const {ROW, RULER} = Waveform;
    const [width, height] = [this.width(), scroller.clientHeight];
    canvas.width = width * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    canvas.style.width = `${width}px`;
    const style = getComputedStyle(canvas);
    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(pen, {font: `12px ${style.fontFamily}`, textBaseline: "middle"});
    const left = scroller.scrollLeft;
    const frame = {
      pen, width, height, colour: name => style.getPropertyValue(`--${name}`),
      x: step => Math.round(step * this.stepWidth - left) + 0.5,
      stepAt: x => Math.min(Math.floor((left + x) / this.stepWidth), this.trace.steps - 1),
    };
    const labels = [];
    const top = scroller.scrollTop;
    const end = Math.min(this.rows.length, (top + height - RULER) / ROW);
    for (let i = Math.floor(top / ROW); i < end; ++i) {
      const y = Math.round(RULER + i * ROW - top);
      labels.push(this.label(this.rows[i], y));
      if (this.rows[i] instanceof Wave) this.drawWave(frame, this.rows[i], y);
    }
    this.labels.replaceChildren(...labels, make("div", {className: "corner"}));
    this.drawRuler(frame);
  }

  label(row, y) {
    const isWave = row instanceof Wave;
    const element = isWave
        ? make("div", {className: row === this.selected ? "signal selected" : "signal"},
               make("span", {className: "name", title: `${row.name} (${row.width}-bit ${row.role || "signal"})`}, row.name),
               make("span", {className: "value", title: this.valueOf(row)}, this.valueOf(row)))
        : make("div", {className: "group"}, row);
    element.style.top = `${y}px`;
    return element;
  }

  drawWave({pen, width, colour, x, stepAt}, wave, y) {
    const [high, middle, low] = [y + 4.5, y + 11.5, y + 18.5];
    const ink = colour(wave.role === "input" ? "input" : "wave");
    pen.strokeStyle = ink;
    pen.beginPath();
    if (wave.role === "clock") {
      // Each step ends with the edge that samples it.
      const [after, before] = wave.packed[0] === "1" ? [high, low] : [low, high];
      const stride = Math.ceil(4 / this.stepWidth);
      for (let step = stepAt(0); step <= stepAt(width); step += stride) {
        for (const [at, level] of [[0, after], [0.5, after], [0.5, before], [1, before]])
          pen.lineTo(x(step + at * stride), level);
      }
      return pen.stroke();
    }
    const last = wave.indexAt(stepAt(width));
    for (let i = wave.indexAt(stepAt(0)); i <= last; ++i) {
      const [from, to] = [x(wave.starts[i]), x(wave.starts[i + 1])];
      const value = wave.values[i];
      if (to - from < 2) {
        // Changes too close to tell apart make a bar.
        pen.moveTo(from, high);
        pen.lineTo(from, low);
        if (to === from) i = Math.max(i, wave.indexAt(stepAt(from + 0.5)) - 1);
      } else if (value === "x") {
        pen.moveTo(Math.max(from, -9), middle);
        pen.lineTo(Math.min(to, width + 9), middle);
      } else {
        const [a, b] = [Math.max(from, -9), Math.min(to, width + 9)];
        if (wave.width === 1) {
          pen.moveTo(a, i === 0 ? (value === "1" ? high : low) : value === "1" ? low : high);
          pen.lineTo(a, value === "1" ? high : low);
          pen.lineTo(b, value === "1" ? high : low);
          pen.fillStyle = colour("high");
          if (value === "1") pen.fillRect(a, high, b - a, low - high);
          continue;
        }
        const slope = Math.min(3, (b - a) / 2);
        pen.moveTo(a, middle);
        for (const point of [[a + slope, high], [b - slope, high], [b, middle], [b - slope, low],
                             [a + slope, low], [a, middle]]) pen.lineTo(...point);
        const room = Math.floor((Math.min(b, width) - Math.max(a, 0) - 8) / 7.3);
        if (room < 1) continue;
        const text = wave.text(i, this.radix);
        pen.fillStyle = colour("text");
        pen.fillText(text.length <= room ? text : "\u2026" + text.slice(text.length - room + 1),
                     Math.max(a, 0) + 5, middle + 0.5);
      }
    }
    pen.stroke();
  }

  drawRuler({pen, width, height, colour, x, stepAt}) {
    const {trace} = this;
    pen.clearRect(0, 0, width, Waveform.RULER);
    const shade = (first, last, name, top, bottom) => {
      const from = Math.max(x(first), -9);
      pen.fillStyle = colour(name);
      pen.fillRect(from, top, Math.max(2, Math.min(x(last + 1), width + 9) - from), bottom - top);
    };
    let stride = 1;
    const needed = 7.3 * String(trace.steps).length + 10;
    for (let i = 0; stride * this.stepWidth < needed; ++i) stride *= [2, 2.5, 2][i % 3];
    for (let step = stepAt(0) - stepAt(0) % stride; step <= stepAt(width); step += stride) {
      pen.fillStyle = colour("grid");
      pen.fillRect(x(step) - 0.5, 20, 1, height);
      pen.fillStyle = colour("faint");
      pen.fillText(step, x(step) + 4, 29);
    }
    const notes = [];
    const begins = trace.attemptBegins ?? trace.loop ?? this.lastStep;
    if (begins < this.lastStep && trace.attemptBegins !== undefined) notes.push(`attempt from step ${begins}`);
    notes.push(trace.loop === undefined ? this.ending : `steps ${trace.loop} to ${trace.steps - 1} repeat for ever`);
    const tone = this.ending === "fails" ? "failing" : "passing";
    shade(begins, this.lastStep, tone, 0, height);
    shade(begins, this.lastStep, tone, 0, 18);
    shade(trace.loop ?? this.lastStep, this.lastStep, tone, 0, height);
    const note = notes.join(", ");
    const right = Math.min(x(this.lastStep + 1), width) - 4;
    pen.fillStyle = colour("text");
    if (x(begins) < width) pen.fillText(note, Math.max(4, right - pen.measureText(note).width), 10);
    pen.strokeStyle = colour("cursor");
    pen.strokeRect(x(this.cursor), 19.5, Math.max(1, x(this.cursor + 1) - x(this.cursor) - 1), height);
  }
}


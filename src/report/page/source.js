// A property's lines in its file, each with the values of the signals that it names.
class Source {
  static NAME = /(?<![\w$'`.])(?:\\\S+|[A-Za-z_][\w$]*(?:\[\d+\])*(?:\.[A-Za-z_][\w$]*(?:\[\d+\])*)*)/g;
  static MOST_LINES = 600;

  // Nothing if the page lacks the file.
  static of(property, files, waves) {
    const [, file, number] = /^(.*):(\d+)$/s.exec(property.source) ?? [];
    const text = files.get(file);
    return text && number <= text.split("\n").length && new Source(text, number - 1, property, waves);
  }

  constructor(text, first, property, waves) {
    this.lines = text.split("\n");
    this.code = text.replace(/\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"/g,
                             comment => comment.replace(/[^\n]/g, " ")).split("\n");
    this.first = first;
    this.module = this.span(this.lastBefore(first, /^\s*(module|interface|checker)\b/), first,
                            /\bend(module|interface|checker)\b/, Source.MOST_LINES);
    this.own = this.withDeclarations(this.span(first, first, /;/, 30));
    this.waves = new Map(waves.map(wave => [wave.name, wave]));
    this.mentioned = waves.filter(wave => wave.group === "property");
    this.scopes = Source.scopesOf(property.name);
    this.body = make("div", {className: "code"});
    const whole = make("input", {type: "checkbox", onchange: () => this.show(whole.checked)});
    this.element = make("section", {className: "source"},
                        make("div", {className: "toolbar"}, make("code", {}, property.source),
                             make("label", {}, whole, " whole module")), this.body);
    this.show(false);
  }

  // A name is looked up in the property's scope, and around it as far as generate loops go.
  static scopesOf(name) {
    const scopes = [name.slice(0, name.lastIndexOf(".") + 1)];
    while (scopes.at(-1).endsWith("].")) scopes.push(scopes.at(-1).replace(/[^.]*\.$/, ""));
    return scopes;
  }

  lastBefore(line, pattern) {
    const earliest = Math.max(0, line - Source.MOST_LINES);
    while (line > earliest && !pattern.test(this.code[line])) --line;
    return line;
  }

  // The lines from `first` to the first one, from `from` on, that matches.
  span(first, from, pattern, most) {
    const latest = Math.min(this.code.length - 1, from + most);
    let last = from;
    while (last < latest && !pattern.test(this.code[last])) ++last;
    return Array.from({length: last - first + 1}, (_, i) => first + i);
  }

  // Adds the properties and sequences that these lines name.
  withDeclarations(statement) {
    const declared = new Map();
    for (const line of this.module) {
      const [, kind, name] = /^\s*(property|sequence|let)\s+([\w$]+)/.exec(this.code[line]) ?? [];
      if (name) declared.set(name, this.span(line, line, kind === "let" ? /;/ : /\bend(property|sequence)\b/, 60));
    }
    const lines = new Set(statement);
    for (const line of lines) {
      for (const name of this.code[line].match(Source.NAME) ?? [])
        declared.get(name)?.forEach(each => lines.add(each));
    }
    return lines;
  }

  resolve(name, line) {
    for (const scope of this.scopes) {
      const wave = this.waves.get(scope + name);
      if (wave) return wave;
    }
    const own = this.own.has(line) &&
        this.mentioned.filter(wave => wave.name === name || wave.name.endsWith("." + name));
    if (own.length === 1) return own[0];
    // A bit or a member shows the whole signal.
    const whole = name.replace(/(\[\d+\]|\.[\w$]+)$/, "");
    return whole === name ? undefined : this.resolve(whole, line);
  }

  wavesOn(line) {
    const names = this.code[line].match(Source.NAME) ?? [];
    const waves = names.map(name => this.resolve(name.replace(/^\\/, ""), line));
    return [...new Set(waves.filter(wave => wave && wave.role !== "clock"))];
  }

  ownWaves() {
    return [...this.own].flatMap(line => this.wavesOn(line));
  }

  show(whole) {
    const context = this.module.filter(line => line >= this.first - 3 && line <= this.first + 1);
    const lines = whole ? this.module : [...new Set([...context, ...this.own])].sort((a, b) => a - b);
    this.slots = [];
    this.body.replaceChildren(...lines.map((line, i) => {
      const values = this.wavesOn(line).map(wave => {
        const slot = make("b");
        this.slots.push([wave, slot]);
        const name = wave.name.startsWith(this.scopes[0]) ? wave.name.slice(this.scopes[0].length) : wave.name;
        return make("span", {className: "reading"}, `${name} = `, slot);
      });
      const gap = i > 0 && lines[i - 1] !== line - 1;
      return make("div", {className: `line${this.own.has(line) ? " own" : ""}${gap ? " gap" : ""}`},
                  make("span", {className: "number"}, String(line + 1)),
                  make("span", {className: "text"}, this.lines[line]), values);
    }));
    this.update(this.waveform);
    const line = this.body.children[lines.indexOf(this.first)];
    this.body.scrollTop = line.offsetTop - this.body.clientHeight / 2;
  }

  update(waveform) {
    this.waveform = waveform;
    for (const [wave, slot] of waveform ? this.slots : []) slot.textContent = waveform.valueOf(wave);
  }
}


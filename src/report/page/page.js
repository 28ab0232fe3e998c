// The list of properties, and beside it the evidence for the chosen one. api/page.cpp writes the data.
const data = JSON.parse(document.getElementById("data").textContent);
const detail = make("main");

const VERDICTS = ["unsafe", "unreachable", "vacuous", "unknown", "covered", "safe"];
const verdictOf = property => property.vacuity === "vacuous" ? "vacuous" : property.verdict;
const urgency = property => VERDICTS.indexOf(verdictOf(property));
const badge = property => make("span", {className: `verdict ${verdictOf(property)}`}, verdictOf(property));
const note = (...text) => make("p", {className: "note"}, ...text);

function story({verdict, depth, engine, reason, vacuity, trace}) {
  if (verdict === "unknown")
    return `undecided (${reason})` + (depth >= 0 ? `, searched up to step ${depth}` : "");
  const antecedent = {triggered: "; its antecedent can match", unknown: "; perhaps vacuous"};
  if (!trace) return `proved by ${engine}${antecedent[vacuity] ?? ""}`;
  const attempt = trace.attemptBegins < depth ? `, for the attempt from step ${trace.attemptBegins}` : "";
  const when = trace.loop === undefined ? `in step ${depth}` : "on a run that loops";
  return `${verdict === "unsafe" ? "fails" : "reached"} ${when}${attempt}; found by ${engine}`;
}

function notes({verdict, vacuity, cuts, trace}) {
  return [
    cuts.length > 0 &&
        note("This trace may come from the cut. It chooses values for ", make("code", {}, cuts.join(", ")), "."),
    vacuity === "vacuous" && note("The proof says nothing: the antecedent never matches."),
    vacuity === "unknown" && note("No match of the antecedent was found in time."),
    verdict === "unknown" && trace &&
        note("This is no failure. It shows why induction does not prove the property, from a state that may be unreachable."),
    trace?.omitted > 0 && note(`${trace.omitted} more signals did not fit on this page; --vcd has them all.`),
  ];
}

function proofOf({assumptions, invariant}, section) {
  const items = assumptions.map(([place, line]) => make("li", {}, make("span", {}, place), make("code", {}, line)));
  return make("section", {className: "proof"},
              make("h3", {}, "Assumptions that the proof rests on"),
              items.length ? make("ul", {className: "assumptions"}, items) : make("p", {}, "None."),
              make("h3", {}, "Invariant"), make("pre", {className: "invariant"}, section.invariants[invariant]));
}

function show(property, section) {
  const waves = (property.trace?.signals ?? []).map(row => new Wave(row));
  const source = Source.of(property, new Map(section.files), waves);
  for (const wave of source ? source.ownWaves() : []) wave.group = "property";
  const ending = property.kind === "cover" ? "reached" : "fails";
  const waveform = property.trace && new Waveform(property.trace, waves, ending, () => source && source.update(waveform));
  detail.replaceChildren(...[
    make("header", {}, make("h2", {}, property.name), badge(property), make("span", {className: "story"}, story(property))),
    ...notes(property), waveform?.element, source?.element,
    property.invariant !== undefined && proofOf(property, section),
  ].filter(Boolean));
  waveform?.open();
}

const entries = [];

function choose(entry) {
  for (const {row} of entries) row.classList.toggle("chosen", row === entry.row);
  show(entry.property, entry.section);
}

function listOf(section) {
  const rows = [...section.properties].sort((a, b) => urgency(a) - urgency(b)).map(property => {
    const seconds = property.seconds === undefined ? "" : `${property.seconds.toFixed(2)} s`;
    const row = make("button", {className: "property", onclick: () => choose(entry)},
                     make("span", {className: "name"}, property.name), badge(property),
                     property.vacuity === "unknown" && make("span", {className: "vacuous", title: "perhaps vacuous"}, "?"),
                     make("span", {className: "seconds"}, seconds));
    const entry = {row, property, section};
    entries.push(entry);
    return row;
  });
  const {title, summary, warnings} = section;
  return make("section", {}, title && make("h2", {}, title), make("p", {className: "summary"}, summary),
              warnings.length > 0 && make("details", {className: "warnings", open: warnings.length < 3},
                                          make("summary", {}, `${warnings.length} warning${warnings.length > 1 ? "s" : ""}`),
                                          warnings.map(text => make("p", {}, text))),
              rows);
}

document.title = `${data.title} \u2013 kavy`;
const propertySearch = searchBox("Find properties", "property-search", () => {
  const wanted = propertySearch.value.toLowerCase();
  for (const {row} of entries) row.hidden = !row.textContent.toLowerCase().includes(wanted);
});
document.body.append(make("nav", {}, make("h1", {}, data.title), propertySearch, data.sections.map(listOf),
                          make("footer", {}, `kavy ${data.version}`)), detail);
if (entries.length) choose(entries.reduce((a, b) => urgency(b.property) < urgency(a.property) ? b : a));

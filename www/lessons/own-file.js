// Gives the student's own recording to a lesson's widgets. Those marked `data-fixed` keep their samples.
// One widget at the top reads it first, so that what the file leaves open is asked only once.

const box = document.getElementById("own-file");
const [chooser, back, note] = ["input", "button", "[role=status]"].map((part) => box.querySelector(part));
const firstNote = note.textContent;
const steps = [...document.querySelectorAll("section ecg-lens:not([data-fixed])")].map((widget) => ({
  original: widget.cloneNode(),
  widget,
}));
let reader;
let sightings;

/** Puts a new widget in each step, so that no file, lead or rate is left from before. */
function renew(prepare = () => {}) {
  sightings?.disconnect();
  for (const step of steps) {
    const widget = step.original.cloneNode();
    prepare(widget);
    step.widget.replaceWith(widget);
    step.widget = widget;
  }
}

function handOut({ files, attributes }, name) {
  renew((widget) => {
    // A start that suits the sample may lie past the end of another recording.
    for (const ofSample of ["sample", "start"]) widget.removeAttribute(ofSample);
    for (const [key, value] of Object.entries(attributes)) widget.setAttribute(key, value);
  });
  sightings = new IntersectionObserver(
    (entries, observer) => {
      for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
        observer.unobserve(target);
        target.open(files);
      }
    },
    { rootMargin: "200px" },
  );
  for (const { widget } of steps) sightings.observe(widget);
  note.textContent = `The figures show ${name}. The text and the answers are still about the synthetic samples.`;
}

function reset() {
  if (reader) renew();
  reader?.remove();
  reader = undefined;
  back.hidden = true;
  note.textContent = firstNote;
}

chooser.addEventListener("change", async () => {
  const files = [...chooser.files];
  if (files.length === 0) return;
  await customElements.whenDefined("ecg-lens");
  reset();
  reader = document.createElement("ecg-lens");
  const attributes = { show: "toolbar headline", views: "overview", figures: "none", "own-files": "false" };
  for (const [key, value] of Object.entries(attributes)) reader.setAttribute(key, value);
  reader.addEventListener("ecg-result", ({ target, detail }) => handOut(target.source, detail.file));
  box.append(reader);
  back.hidden = false;
  reader.open(files);
});

back.addEventListener("click", () => {
  reset();
  chooser.value = "";
  chooser.focus();
});

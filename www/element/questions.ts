// What the page must ask: for a file's other files, for its sampling rate, and before corrections are lost.

import { html, nothing, type TemplateResult } from "lit";
import type { RateChoice } from "../../build/ecg_lens.js";
import type { CompanionQuestion, RateQuestion } from "../state/intake.js";
import type { OpenRecording } from "../state/store.js";
import { iconButton } from "../ui/icons.js";
import { clock, listed } from "../ui/wording.js";
import type { Context } from "./context.js";
import { saveCorrections } from "./paper-tools.js";

const RESTING_BPM = [50, 110] as const;

export function questions(context: Context): TemplateResult {
  const [[incomplete], [rateless]] = [context.intake.incomplete, context.intake.rateless];
  const { closing } = context.store;
  return html`${closing ? closingQuestion(context, closing) : nothing}${incomplete ? companionQuestion(context, incomplete) : nothing}${rateless ? rateQuestion(context, rateless) : nothing}`;
}

function closingQuestion({ store }: Context, recording: OpenRecording): TemplateResult {
  const saveAndClose = async (): Promise<void> => {
    await saveCorrections(store, recording);
    store.askToClose(recording);
  };
  return html`
    <section class="question" role="alert">
      <h2>Save your corrections?</h2>
      ${iconButton("close", "Keep it open", () => store.askToClose(undefined))}
      <p>Those to ${recording.name} are not saved, and are lost if it is closed.</p>
      <div class="row">
        <button class="primary" @click=${saveAndClose}>Save and close</button>
        <button @click=${() => store.close(recording)}>Close without saving</button>
      </div>
    </section>
  `;
}

function companionQuestion({ intake, chooseFiles }: Context, question: CompanionQuestion): TemplateResult {
  const [given, missing] = [listed(question.files.map(({ name }) => name)), listed(question.missing)];
  return html`
    <section class="question" role="alert">
      <h2>Now add ${missing}</h2>
      ${iconButton("close", "Dismiss", () => intake.dismiss(question))}
      <p>This recording is stored in several files. You gave ${given}; drop ${missing} here too.</p>
      <button class="primary" @click=${chooseFiles}>Choose ${question.missing.length > 1 ? "the files" : missing}</button>
    </section>
  `;
}

function rateQuestion({ intake }: Context, question: RateQuestion): TemplateResult {
  const others = intake.rateless.length - 1;
  const answer = (form: HTMLFormElement, fs: number): void => {
    void intake.answerRate(new FormData(form).has("all") ? intake.rateless : [question], fs);
  };
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    const form = event.target as HTMLFormElement;
    answer(form, Number(new FormData(form).get("fs")));
  };
  const choice = ({ fs_hz, bpm, duration_s }: RateChoice): TemplateResult => html`
    <button type="button" @click=${(event: Event) => answer((event.currentTarget as HTMLButtonElement).form as HTMLFormElement, fs_hz)}>
      <strong>${fs_hz} Hz</strong>
      ${bpm === null ? nothing : html`<span class=${bpm >= RESTING_BPM[0] && bpm <= RESTING_BPM[1] ? "likely" : ""}>${Math.round(bpm)} bpm</span>`}
      <span>${clock(duration_s)}</span>
    </button>
  `;
  const implies = question.choices.some(({ bpm }) => bpm !== null)
    ? "the heart rate and length that it would imply; resting rates are in bold"
    : "the length that it would imply";
  return html`
    <section class="question" role="alert">
      <h2>What is the sampling rate?</h2>
      ${iconButton("close", "Dismiss", () => intake.dismiss(question))}
      <p>${question.files[0]?.name} does not say, and every result depends on it. Each choice shows ${implies}.</p>
      <form @submit=${submit}>
        <div class="rates">${question.choices.map(choice)}</div>
        <div class="row">
          <label>Another rate <input name="fs" type="number" step="any" min="0.001" required /> Hz</label>
          <button class="primary">Open</button>
          ${others > 0 ? html`<label><input name="all" type="checkbox" /> Also for the ${others} more that wait</label>` : nothing}
        </div>
      </form>
    </section>
  `;
}

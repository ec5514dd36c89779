// What the page must ask: for a file's other files, how to read it, whether to trace it, and before corrections are lost.

import { html, nothing, type TemplateResult } from "lit";
import type { CompanionQuestion, PictureQuestion } from "../state/intake.js";
import type { OpenRecording } from "../state/store.js";
import { iconButton } from "../ui/icons.js";
import { listed } from "../ui/wording.js";
import type { Context } from "./context.js";
import { saveCorrections } from "./paper-tools.js";
import { readingQuestion } from "./reading.js";

export function questions(context: Context): TemplateResult {
  const [[incomplete], [unclear], [unlikely]] = [
    context.intake.incomplete,
    context.intake.unclear,
    context.intake.unlikely,
  ];
  const { closing } = context.store;
  return html`${closing ? closingQuestion(context, closing) : nothing}${incomplete ? companionQuestion(context, incomplete) : nothing}${unclear ? readingQuestion(context, unclear) : nothing}${unlikely ? pictureQuestion(context, unlikely) : nothing}`;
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

function pictureQuestion({ intake }: Context, question: PictureQuestion): TemplateResult {
  return html`
    <section class="question" role="alert">
      <h2>No ECG was found</h2>
      ${iconButton("close", "Dismiss", () => intake.dismiss(question))}
      <p>${question.message}</p>
      <button @click=${() => intake.traceAnyway(question)}>Trace it anyway</button>
    </section>
  `;
}

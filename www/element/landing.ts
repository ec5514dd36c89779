// The first screen.

import { html, nothing, type TemplateResult } from "lit";
import { samples } from "../core/catalog.js";
import { icon } from "../ui/icons.js";
import type { Context } from "./context.js";

/** Only phones and tablets open their camera for a file input. */
export const hasCamera = matchMedia("(any-pointer: coarse)");

const WELCOME = html`
  <h1>See what is in an ECG</h1>
  <p class="lede">Beats, rhythm and spectrum of any recording, right here in your browser.</p>
`;

export function landing({ intake, store, chooseFiles, takePhoto }: Context, notices: TemplateResult): TemplateResult {
  return html`
    <section class="landing">
      ${store.display.shows("toolbar") ? WELCOME : nothing}
      ${notices}
      <button class="drop-zone" @click=${chooseFiles}>
        <span class="badge">${icon("upload")}</span>
        <strong>Drop a recording here</strong>
        <span>or <u>choose files</u>, or paste numbers or a picture</span>
        <small>WFDB, EDF, CSV or text, MAT, NumPy, Excel, WAV, DICOM, SCP, XML, RR lists, a photo, scan or PDF, a folder or a zip</small>
      </button>
      ${hasCamera.matches ? html`<button class="camera" @click=${takePhoto}>${icon("camera")} Photograph a printout</button>` : nothing}
      <p class="privacy">${icon("lock")} Your files never leave this device.</p>
      <h2>Or try a synthetic sample</h2>
      <div class="samples">
        ${samples.map(({ name, title, description }) => html`<button @click=${() => intake.openSamples(name)}><strong>${title}</strong><span>${description}</span></button>`)}
      </div>
    </section>
  `;
}

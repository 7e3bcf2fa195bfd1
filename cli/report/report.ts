import { basename } from 'node:path';
import { isCorrecting } from '../../dsp/correction/correction.ts';
import { correctionResponse } from '../../dsp/correction/response.ts';
import { loudspeakerResponse } from '../../dsp/loudspeaker/response.ts';
import { packSettings } from '../../dsp/parameters/settings.ts';
import { fullName, groupOf, PARAMETERS } from '../../dsp/parameters/table.ts';
import { toText } from '../../dsp/parameters/values.ts';
import manifest from '../../package.json' with { type: 'json' };
import { amount, figureRows, formatText } from '../analysis/text.ts';
import { displayName } from '../files/sources.ts';
import { auditionIds } from '../render/advice.ts';
import type { Job, Outcome } from '../render/job.ts';
import { loudnessText, loudnessWarnings } from '../render/loudness/text.ts';
import type { ChosenSettings } from '../settings.ts';
import { loudspeakerChart, spectrumCharts, timeCharts, type Comparison } from './charts.ts';
import { html, page, table, type Markup } from '../../studio/report/page.ts';

/** A report is passed on, so it names files without their folders. */
const nameOf = ({ input }: Job): string => basename(displayName(input));

/** The share by which the peak travel fell, with the input first made louder by `matchDb`. Negative if it grew. */
function savedText({ before, after }: Comparison, matchDb = 0): string {
  return amount(100 * (1 - after.figures.excursion / (before.figures.excursion * 10 ** (matchDb / 20))), '%', 0);
}

function fileSection(job: Job, outcome: Outcome, index: number, responseDb: (hz: number) => number): Markup {
  const section = (body: Markup): Markup =>
    html`<section id="file-${index + 1}">
      <h2>${nameOf(job)}</h2>
      ${body}
    </section>`;
  if ('error' in outcome || !outcome.findings)
    return section(html`<p class="warning">Not rendered: ${'error' in outcome && outcome.error}</p>`);
  const { findings, loudness } = outcome;
  const { before, after } = findings;
  const afterRows = figureRows(after.figures);
  const rows = figureRows(before.figures).map((row, n) => [...row, afterRows[n][1]]);
  const gain = loudness && `; ${loudnessText(loudness)}`;
  const matchDb = after.figures.integratedLufs - before.figures.integratedLufs;
  return section(
    html` <p class="faint">
        ${amount(before.figures.seconds, 's')}, written as ${job.container.toUpperCase()}, ${outcome.sampleFormat},
        ${formatText(outcome)}${gain}.
      </p>
      ${[...outcome.warnings, ...(loudness ? loudnessWarnings(loudness) : [])].map((warning) => html`<p class="warning">Warning: ${warning}</p>`)}
      ${table(
        ['Measure', 'Before', 'After'],
        [
          ...rows,
          ['Excursion saved', '', savedText(findings)],
          ['Excursion saved at equal loudness', '', savedText(findings, matchDb)],
        ],
      )}
      <div class="charts">${spectrumCharts(findings, outcome.rateHz, responseDb)}${timeCharts(findings)}</div>`,
  );
}

function overviewRow(job: Job, outcome: Outcome, index: number): (Markup | string)[] {
  const link = html`<a href="#file-${index + 1}">${nameOf(job)}</a>`;
  if ('error' in outcome || !outcome.findings) return [link, 'not rendered', '', '', ''];
  const { before, after } = outcome.findings;
  return [
    link,
    amount(before.figures.integratedLufs, 'LUFS'),
    amount(after.figures.integratedLufs, 'LUFS'),
    amount(after.figures.truePeakDbtp, 'dBTP'),
    savedText(outcome.findings),
  ];
}

/** The parameters of the modules that are on. With --loudness, the gain is listed for each file. */
function settingsTable(settings: ChosenSettings, gainVaries: boolean): Markup {
  const values = packSettings(settings);
  const rows = PARAMETERS.flatMap((parameter, slot) => {
    const shown = parameter.role === 'sound' && settings.parameters[`${groupOf(parameter)}.on`] !== false;
    return shown && !(gainVaries && parameter.id === 'output.gain')
      ? [[fullName(parameter), toText(parameter, values[slot])]]
      : [];
  });
  return table(['Setting', 'Value'], rows);
}

export function reportPage(settings: ChosenSettings, jobs: readonly Job[], outcomes: readonly Outcome[]): string {
  const responseDb = loudspeakerResponse(settings);
  const correcting = isCorrecting(packSettings(settings));
  const correction = correcting ? correctionResponse(settings) : undefined;
  const { response, box } = settings.loudspeaker;
  const curve = response
    ? 'its measured curve'
    : box
      ? 'a model of its driver in a closed box'
      : 'a closed box that is 3 dB down at its cutoff';
  const overview = jobs.map((job, n) => overviewRow(job, outcomes[n], n));
  return page(
    `Bantam report: ${jobs.length > 1 ? `${jobs.length} files` : nameOf(jobs[0])}`,
    html`<h1>Bantam report</h1>
      <p class="faint">Preset: ${settings.presetName}. Bantam ${manifest.version}.</p>
      ${auditionIds(settings).length > 0 && html`<p class="warning">This is an audition for listening, not a master.</p>`}
      ${jobs.length > 1 && table(['File', 'Before', 'After', 'True peak', 'Excursion saved'], overview)}
      ${jobs.map((job, n) => fileSection(job, outcomes[n], n, responseDb))}
      <section>
        <h2>Loudspeaker and settings</h2>
        <p class="faint">
          The loudspeaker is represented by ${curve}. Excursion is an estimate from a linear model, and no guarantee
          against damage. A negative saving means that the cone travels further than before.
          ${correcting && 'The solid correction is that of quiet passages. In loud ones it moves towards the dashed line.'}
        </p>
        <div class="charts">
          ${loudspeakerChart(responseDb, correction)}${settingsTable(settings, jobs[0].loudnessLufs !== undefined)}
        </div>
      </section>`,
  );
}
